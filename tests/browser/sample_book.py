"""Writes a book of three printed pages with ALTO into the folder that is named."""

import sys
from pathlib import Path

from tests.harness.printing import alto, printed, typeset

PAGES = [
    "A title page",
    "The heron stands in the\nshallow <b>water</b> all day\n<script>alert(1)</script> & more",
    "Nothing else",
]

folder = Path(sys.argv[1])
folder.mkdir(parents=True)
for number, text in enumerate(PAGES):
    printed(typeset(text)).save(folder / f"{number}.png")
    (folder / f"{number}.xml").write_text(alto(typeset(text)))
(folder / "book.toml").write_text(
    "title = 'Birds <script>alert(1)</script> & \"Co\"'\nauthor = '<i>Ann</i> <img src=x>'"
)
