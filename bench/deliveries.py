"""What METS files and spreadsheets add to the time for listing a library."""

import shutil
import statistics
import time
from functools import partial
from pathlib import Path

from bench.growth import WHOLE_JOB, target
from bench.indexing import family_memory_mb
from bench.ratios import Target, by_turns
from tests.harness.library import Library, scan
from tests.harness.mets import Division, Page, mets, mods

# This step is switched off, so the command only lists the books and writes their packs.
LISTING = ("--steps", "illustrations")
PAGES_A_BOOK = 100
HEADER = "filename,title,creator,date,subject,description,rights,place,Negative,Box\n"
IMAGE = scan(1, (48, 64))


def run_index(library: Library) -> tuple[float, float]:
    """Its seconds, and the peak memory of all its processes in MB."""
    start, peak = time.perf_counter(), 0.0
    with library.start("index", library.folder, *LISTING, log_level="error") as process:
        while process.poll() is None:
            peak = max(peak, family_memory_mb(process.pid))
            time.sleep(0.05)
        assert process.stdout
        if process.returncode not in (0, 1):  # Rows without a file are problems.
            raise RuntimeError(process.stdout.read())
    return time.perf_counter() - start, peak


def seconds_to_run(library: Library, command: str, *options: str) -> float:
    start = time.perf_counter()
    library.run(command, library.folder, *options, state_catalogue_copies=0)
    return time.perf_counter() - start


def seconds_to_list(library: Library) -> float:
    shutil.rmtree(library.state, ignore_errors=True)
    return seconds_to_run(library, "index", *LISTING)


def books_with_and_without_mets(folder: Path, books: int) -> dict[str, Library]:
    """The same images. Each METS has a record, a label for each page, and ten chapters."""
    plain, described = (Library(folder / name, folder / f"{name} state") for name in ("a", "b"))
    places = [f"master/{number:08}.jpg" for number in range(1, PAGES_A_BOOK + 1)]
    pages = [Page({"MASTER": place}, str(number)) for number, place in enumerate(places, 1)]
    chapters = [
        Division("chapter", f"From page {first}", range(first, first + 10))
        for first in range(1, PAGES_A_BOOK, 10)
    ]
    for book in range(books):
        record = mods(f"Book {book}", "1790", "Roy, Anna")
        described.put(f"{book}/mets.xml", mets(record, pages, Division("book", parts=chapters)))
        (described / f"{book}/master").mkdir()
        for place in places:
            image = plain.put(f"{book}/{place}", IMAGE + f"{book}{place}".encode())
            (described / f"{book}/{place}").hardlink_to(image)
    return {"plain": plain, "METS": described}


def measure_mets(folder: Path, rounds: int) -> list[Target]:
    targets, seconds = [], []
    for books in (100, 1000):
        libraries = books_with_and_without_mets(folder / str(books), books)
        times = by_turns(
            {name: partial(seconds_to_list, it) for name, it in libraries.items()}, rounds
        )
        ratios = [a / b for a, b in zip(times["METS"], times["plain"], strict=True)]
        ratio, ours = statistics.median(ratios), statistics.median(times["METS"])
        again = seconds_to_run(libraries["METS"], "index", *LISTING)
        check, plain_check = (seconds_to_run(libraries[it], "check") for it in ("METS", "plain"))
        print(
            f"{books:,} METS books: {ours:.1f} s, which is {ratio:.2f}x plain folders "
            f"({min(ratios):.2f}-{max(ratios):.2f}); with nothing to do, {again:.2f} s; "
            f"platen check, {check:.1f} s, which is {check / plain_check:.2f}x",
            flush=True,
        )
        targets.append((f"Listing {books:,} METS books: {ratio:.2f}x, at most 1.5x", ratio <= 1.5))
        seconds.append(ours)
    return [
        *targets,
        target("Listing METS books, s", "100 and 1,000", seconds[0], seconds[1], WHOLE_JOB),
    ]


def sheet_of(rows: int) -> str:
    return HEADER + "".join(
        f'{row}.jpg,View {row} of the town,"Roy, Anna",c. {1850 + row % 100},mills; rivers,'
        f"The mill seen from the bridge on day {row},Public domain,Ely,Glass,{row // 50}\n"
        for row in range(rows)
    )


def photographs(folder: Path, images: int, rows: int) -> Library:
    library = Library(folder / "library", folder / "state")
    for number in range(images):
        library.put(f"views/{number}.jpg", IMAGE + b"%d" % number)
    library.put("views/metadata.csv", sheet_of(rows))
    return library


def measure_long_sheet(folder: Path) -> Target:
    seconds, memory = run_index(photographs(folder, 100, 100_000))
    text = f"A spreadsheet of 100,000 rows: {seconds:.1f} s and {memory:.0f} MB"
    print(text, flush=True)
    return f"{text}, under 5 s and 300 MB", seconds < 5 and memory < 300


def cost_of_objects(folder: Path, count: int) -> tuple[float, float]:
    library = photographs(folder / str(count), count, count)
    first = seconds_to_list(library)
    library.put("views/metadata.csv", sheet_of(count).replace("View 7 of", "Another view of"))
    return first, seconds_to_run(library, "index", *LISTING)


def measure_deliveries(folder: Path, rounds: int) -> list[Target]:
    targets = [measure_long_sheet(folder / "sheet")]
    small, large = (cost_of_objects(folder / "objects", count) for count in (1000, 10_000))
    for i, work in enumerate(["Listing single objects, s", "One changed row, s"]):
        targets.append(target(work, "1,000 and 10,000 objects", small[i], large[i], WHOLE_JOB))
    return targets + measure_mets(folder / "mets", rounds)
