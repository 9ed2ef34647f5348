"""A library that has every kind of field in its descriptions."""

from tests.harness.library import Library

LOGO = "https://example.org/logo.png"
HERBAL = f"""title = {{ de = "Kräuterbuch", en = "Herbal" }}
author = "Fuchs, Leonhart"
summary.en = "With <500 woodcuts."
attribution = {{ de = "Stadt", en = "Town" }}
date = "c. 1543"
subjects = ["Botany", "Medicine"]
place = "Basel"
shelfmark = "A 12"
homepage = "https://example.org/herbal"
see_also = {{ url = "https://example.org/herbal.xml", label = "MODS", format = "text/xml" }}
provider = {{ name = "Town library", homepage = "https://example.org/", logo = "{LOGO}" }}
nav_place = {{ latitude = 47.56, longitude = 7.59, label = "Basel" }}

[metadata]
Binding.label = {{ de = "Einband", en = "Binding" }}
Binding.value = {{ de = "Leder", en = "Leather" }}
"""
PAGES = """file,label,type
1.jpg,Chart,target
2.jpg,Cover,cover
3.jpg,1r,
4.jpg,Map,foldout
5.jpg,1v,
"""
FLORA = """title = { la = "Flora Danica", en = "Danish plants" }
summary = "The wild plants of Denmark, in plates."
date = "1761-1883"
cover = "V"
provider = "Royal library"
nav_place = [55.68, 12.57]
"""


def fill(library: Library) -> None:
    library.put_book("herbal", range(5))
    library.put("herbal/book.toml", HERBAL)
    library.put("herbal/pages.csv", PAGES)
    library.put("botany/flora/book.toml", FLORA)
    for seed, volume in enumerate(["I", "II", "V", "IX"], 10):
        library.put_book(f"botany/flora/{volume}", range(seed, seed + 1))
    for seed, (name, day) in enumerate([("a", "1914-08-01"), ("b", "1914-07-31")], 20):
        library.put_book(f"herald/{name}", range(seed, seed + 1))
        library.put(f"herald/{name}/book.toml", f'date = "{day}"')
