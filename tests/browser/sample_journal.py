"""Writes a journal in the Internet Archive's layout into the named folder, and prints it."""

import json
import sys
from pathlib import Path

from tests.harness.archive_item import write_item
from tests.harness.journal import Journal, Style

journal = Journal(7, Style(), issues=1, works=5)
write_item(
    Path(sys.argv[1]),
    journal,
    lambda word: word.replace("harbour", "barbour").replace("Harbour", "Barbour"),
)
print(json.dumps([{"title": work.title, "lines": work.lines} for work in journal.works]))
