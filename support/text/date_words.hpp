#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace platen {

/// One piece of a date as people write it.
struct DateWord {
  enum Kind : char {
    year = 'Y',    ///< Three or four digits.
    number = 'n',  ///< One or two digits.
    digits = 'D',  ///< More than four.
    month = 'M',
    season = 'S',
    roman = 'R',
    century = 'C',
    decade = 's',  ///< The ending of "1850s".
    circa = '~',
    doubt = '?',
    before = '<',
    after = '>',
    until = 't',  ///< A word between the ends of a range.
    dash = '-',
    slash = '/',
    dot = '.',
    colon = ':',
    unknown = '!',
  };

  Kind kind = unknown;
  int value = 0;  ///< A month or season has its number in EDTF.
  std::string text;
};

/// Splits a date into its pieces. Brackets, commas, weekdays and words such as "of" are left out.
/// Months are known in the commonest European languages.
std::vector<DateWord> date_words_of(std::string_view written);

}  // namespace platen
