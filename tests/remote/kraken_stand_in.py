"""Takes Kraken's command line. Its "text" is the name of the model and the image's width.

An image that is 13 wide fails, and one that is 14 or 15 wide crashes it, the latter in mid-write.
One that is 16 wide has a Hebrew word, which comes reversed without --base-dir, as in Kraken 7.
"""

import os
import struct
import sys
from pathlib import Path

words = sys.argv[1:]
with Path(os.environ["STAND_IN_LOG"]).open("a") as log:
    print(*words, file=log)
if words == ["--version"]:
    print("kraken, version 7.1.1")
elif words[0] == "get":
    folder = Path(os.environ["XDG_DATA_HOME"]) / "htrmopo/some-version"
    folder.mkdir(parents=True)
    (folder / "fetched.safetensors").write_text("weights")
    print(f"Model dir: {folder} (model files: fetched.safetensors)")
else:
    for at in (at for at, word in enumerate(words) if word == "-i"):
        (width,) = struct.unpack_from(">I", Path(words[at + 1]).read_bytes(), 16)
        if width == 15:
            Path(words[at + 2]).write_text("half")
        if width in (14, 15):
            os.abort()
        if width == 13:
            print(f"ERROR Failed processing {words[at + 1]}: no lines   kraken.py:1")
        elif width == 16:
            step = 1 if "--base-dir" in words[words.index("ocr") :] else -1
            Path(words[at + 2]).write_text("שלום"[::step], encoding="utf-8")
        else:
            Path(words[at + 2]).write_text(f"ſ {Path(words[-1]).stem} {width}", encoding="utf-8")
