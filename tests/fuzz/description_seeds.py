"""Valid inputs for the fuzzers of the files that describe books."""

import io
import zipfile

from tests.harness.mets import Division, Page, bag, dublin_core, mets, mods

TOML = '''title = { de = "Kräuter", en = 'Herbs' }
author = ["A", "B\\u00e9"]  # two
date = 1914-08-01
year = "c. 1914"
summary = """Two
lines"""
behaviour = "paged"
see_also = [{ url = "https://example.org/m", label.en = "MODS", format = "text/xml" }]
provider = { name = "Library", logo = "https://example.org/l.png" }
nav_place = [[48.85, 2], "1, 2"]
access = "login"
open_thumbnails = 0
[[contents]]
title = "Part"
[[contents.contents]]
title = "Chapter"
page = 3
[metadata]
"Bound in" = { label.de = "Einband", value = 1.5 }
'''
SHEET = """folder,file,dc.title,title@de,creator,date,year,language,lat,lon,access,homepage,Note
a,1.tif,"Mill, ""old""\",Mühle,A; B,01/02/1914,1914,ger,48.5,2,login,http://example.org,x
b,1.tif,Pond,,,13/02/1914,,en,,,open,,"two
lines"
"""
PAGES = "file,page,type,hidden,side\n1.tif,,target,yes,\n2.tif,1r,Fold-out,no,recto\n"
WORKBOOK = {
    "xl/workbook.xml": '<workbook><workbookPr date1904="0"/><sheet id="a"/></workbook>',
    "xl/_rels/workbook.xml.rels": """<r><Relationship Id="a" Type="/worksheet" Target="a"/>
<Relationship Id="b" Type="/styles" Target="b"/>
<Relationship Id="c" Type="/sharedStrings" Target="c"/></r>""",
    "xl/a": """<sheetData><row r="1"><c r="A1" t="s"><v>0</v></c><c t="s"><v>1</v></c></row>
<row><c t="inlineStr"><is><t>a_x0041_</t></is></c><c s="1"><v>5327.5</v></c></row></sheetData>""",
    "xl/b": """<s><numFmt numFmtId="164" formatCode="[$-409]d\\ mmm yy"/>
<cellXfs><xf/><xf numFmtId="164"/></cellXfs></s>""",
    "xl/c": "<sst><si><t>file</t></si><si><r><t>date</t></r><rPh><t>x</t></rPh></si></sst>",
}
MODS = """<dmdSec><mods><titleInfo lang="de"><nonSort>Die</nonSort><title>Kräuter</title>
<partNumber>2</partNumber></titleInfo><name><namePart type="family">Fuchs</namePart>
<role><roleTerm>aut</roleTerm></role></name><originInfo><dateIssued qualifier="approximate">1543
</dateIssued><dateIssued point="end">1545</dateIssued></originInfo><relatedItem type="host">
<part order="1"><detail type="edition"><number>1</number></detail></part></relatedItem>
<accessCondition>CC BY 4.0</accessCondition><extension><goobi>
<metadata name="TitleDocMain">Les @Fables</metadata>
<metadata name="Author"><lastName>Roy</lastName></metadata></goobi></extension></mods></dmdSec>"""
MARC = """<record><controlfield tag="008">850101s1851    enk           000 0 eng d</controlfield>
<datafield tag="245"><subfield code="a">Birds :</subfield></datafield></record>"""
RIGHTS = """<amdSec><rights><owner>Library</owner><license>cc-by</license></rights>
<links><reference>https://example.org</reference></links></amdSec>"""
ITEM = """<metadata><title>T</title><date>[ca. 1851]</date><language>German</language>
<description>&lt;p&gt;A &amp;amp; &lt;a href="b"&gt;B&lt;/a&gt; &lt; C</description>
<access-restricted-item>true</access-restricted-item></metadata>"""
META = """scanning_order: right-to-left
contone_resolution_dpi: &dpi 300
tools: [a, *dpi]
pagedata:
  1.jp2: { orderlabel: "i", label: "FRONT_COVER, CHAPTER_START" }
"""


def workbook() -> bytes:
    """Its parts are not compressed, so that a changed byte reaches the XML."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in WORKBOOK.items():
            archive.writestr(name, content)
    return out.getvalue()


def mets_files() -> list[str | bytes]:
    """A volume with chapters, a newspaper with articles, and an anchor."""
    pages = [Page({"IMG": f"../i/{n}.tif", "FULLTEXT": f"file://./{n}.xml"}, "ii") for n in (1, 2)]
    chapter = Division("chapter", "One", [1, 2], parts=[Division("TitlePage", pages=[1])])
    volume = Division("volume", "II", parts=[chapter], is_described=True)
    article = Division("article", "Fire", areas=[(1, "B1"), (2, "B7")])
    anchor = Division("multivolume_work", parts=[Division("volume", "I", pointer="a/mets.xml")])
    return [
        mets(mods("A", "1790"), pages, Division("periodical", pointer="a.xml", parts=[volume])),
        mets(dublin_core(title="B"), pages, Division("issue", parts=[article])),
        mets(mods("C"), logical=anchor),
    ]


DESCRIPTION_SEEDS: dict[str, list[str | bytes]] = {
    "book_toml": [TOML, TOML.encode("utf-16")],
    "metadata_sheet": [SHEET, "sep=;\n" + SHEET.replace(",", ";"), workbook()],
    "page_list": [PAGES, "place\tlabel\r\n3\tiii\r\n", workbook()],
    "hathi_meta": [META],
    "mets": mets_files(),
    "bag_manifest": [bag({"a b/ä.tif": "", "c%0A.tif": ""})["manifest-sha256.txt"]],
    "bag_info": ["External-Description: Two\r\n  lines\r\nDC-Date: 1914\r\nRights: CC0\r\n"],
    "catalogue_record": [MODS, MARC, RIGHTS, ITEM, "<dc><title>A</title><date>1914</date></dc>"],
    "written_date": [
        "1914~/1918-11-XX",
        "1985-04-12T23:20:30Z",
        "[ca. 185-?]",
        "1-3 août 1914",
        "08.02.1882 12:30",
        "late 19th c.",
        "M.DCC.L",
    ],
}
