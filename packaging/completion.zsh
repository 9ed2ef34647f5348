#compdef platen
local -a offers
offers=(${(f)"$($words[1] complete -- $words[2,CURRENT-1] 2>/dev/null)"})
[[ $PREFIX == -* ]] || offers=(${offers:#-*})
compadd -a offers || _files
