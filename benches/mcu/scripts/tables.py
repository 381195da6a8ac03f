"""Rewrites the manual's generated tables from the recorded files; with --check, only compares.

A table lies between a comment `<!-- table: KIND ROWS -->` in a page of docs/ and the next blank
line. ROWS are recorded names or shell patterns; with none, the table takes every row of its kind.
In a table of `instructions`, a unit in brackets, such as `[sample]`, precedes the rows it holds for.
Every recorded row must stand in exactly one table.
"""

import re
import sys
from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from fnmatch import fnmatchcase
from pathlib import Path

import fit_table
from records import Records, is_comparison, read

ROOT = Path(__file__).resolve().parents[3]
HOST = ROOT / "benches/peers/recorded.txt"
COUNTS, LIMITS, FOOTPRINTS = (
    ROOT / f"benches/mcu/{n}.txt" for n in ("recorded", "limits", "footprints")
)
MARKED_TABLE = re.compile(r"^(<!-- table: (\w+)([^>]*)-->\n)(?:.+\n)*", re.MULTILINE)
UNIT_OR_PATTERN = re.compile(r"\[([^]]+)\]|(\S+)")
PEER_COLUMNS = {"rv32imac": "rv32imac", "m4f": "m4f", "m0": "m0", "host": "Host, ns"}
COMPARISON = re.compile(r"(?:peer_(.+_[ifq]\d+)|fixtone)_(.+?)(?:_[a-z0-9]+_db)?")
HYPHENATED_CRATES = ("fixed-dsp", "embedded-audio-core")
BYTES = ("_ram", "_stack", "_flash")

Row = list[str]


@dataclass
class Kind:
    """The rows that tables of one kind may show, under the names that choose them."""

    heads: Row
    rows: dict[str, list[Row]]
    text_columns: int = 1
    has_units: bool = False
    uses: Counter[str] = field(default_factory=Counter)

    def table(self, choice: str, faults: list[str]) -> str:
        unit, rows = "", []
        for new_unit, pattern in UNIT_OR_PATTERN.findall(choice.strip() or "*"):
            if new_unit:
                unit = new_unit
                continue
            chosen = [name for name in self.rows if fnmatchcase(name, pattern)]
            if not chosen:
                faults.append(f"nothing recorded matches '{pattern}'")
            if self.has_units and not unit:
                faults.append(f"'{pattern}' needs a unit before it, such as [sample]")
            self.uses.update(chosen)
            per = [unit] if self.has_units else []
            rows += [[first, *per, *rest] for name in chosen for first, *rest in self.rows[name]]
        rule = ["---"] * self.text_columns + ["--:"] * (len(self.heads) - self.text_columns)
        return "".join(f"| {' | '.join(row)} |\n" for row in [self.heads, rule, *rows])


def number(value: Decimal | None) -> str:
    return "" if value is None else f"{value:,}".replace("-", "−")


def names(records: Records) -> list[str]:
    return list(dict.fromkeys(name for _, name in records))


def blocks(counts: Records, limits: Records, in_bytes: bool) -> Kind:
    def cell(key: tuple[str, str]) -> str:
        value, limit = counts.get(key), limits.get(key)
        if value is None or limit is None:
            return number(value)
        return f"**{number(value)}** ({'limit' if value <= limit else 'over'} {number(limit)})"

    ours = [name for name in names(counts) if not is_comparison(name) and name != "bit_exact"]
    chosen = [name for name in ours if name.endswith(BYTES) == in_bytes]
    targets = list(dict.fromkeys(target for target, _ in counts))
    rows = {name: [[f"`{name}`", *(cell((t, name)) for t in targets)]] for name in chosen}
    if in_bytes:
        return Kind(["Name", *targets], rows)
    return Kind(["Name", "Per", *targets], rows, text_columns=2, has_units=True)


def library(peer: str | None) -> str:
    if peer is None:
        return "**fixtone**"
    for crate in HYPHENATED_CRATES:
        peer = peer.replace(crate.replace("-", "_"), crate)
    return peer.replace("_", " ")


def comparisons(records: Records) -> Kind:
    works: dict[str, list[Row]] = {}
    for name in names(records):
        if not is_comparison(name) or name.endswith("_db"):
            continue
        match = COMPARISON.fullmatch(name)
        if not match:
            sys.exit(f"'{name}' is neither fixtone_WORK nor peer_LIBRARY_FORMAT_WORK")
        measure = re.compile(f"{name}_[a-z0-9]+_db")
        # The arithmetic is the same on every target, so any one gives the accuracy.
        accuracy = {n: value for (_, n), value in records.items() if measure.fullmatch(n)}
        rows = works.setdefault(match[2], [])
        rows.append(
            [
                "" if rows else f"`{match[2]}`",
                library(match[1]),
                *(number(records.get((target, name))) for target in PEER_COLUMNS),
                " / ".join(f"{value:.0f}" for value in accuracy.values()),
            ]
        )
    return Kind(["Work", "Library", *PEER_COLUMNS.values(), "Accuracy, dB"], works, text_columns=2)


def footprints(sizes: Records) -> Kind:
    parts = ("flash", "tables", "state", "stack")
    chosen = [name.removesuffix("_flash") for name in names(sizes) if name.endswith("_flash")]
    rows = {
        b: [[f"`{b}`", *(number(sizes.get(("rv32imac", f"{b}_{p}"))) for p in parts)]]
        for b in chosen
    }
    return Kind(["Firmware", "Flash", "of which tables", "State", "Stack"], rows)


def provenance(path: Path) -> str:
    """What the first line of a recorded file says that it was measured with."""
    return f"Measured with {path.read_text().splitlines()[0].partition(', with ')[2]}\n"


def filled(text: str, kinds: dict[str, Kind], faults: list[str]) -> str:
    sentences = {"compiler": provenance(COUNTS), "hardware": provenance(HOST)}

    def fill(found: re.Match[str]) -> str:
        marker, kind, choice = found.groups()
        if kind in sentences:
            return marker + sentences[kind]
        if kind in kinds:
            return marker + kinds[kind].table(choice, faults)
        faults.append(f"unknown table '{kind}': choose from {' '.join([*kinds, *sentences])}")
        return found[0]

    return MARKED_TABLE.sub(fill, text)


def main() -> None:
    counts, limits = read(COUNTS), read(LIMITS)
    kinds = {
        "instructions": blocks(counts, limits, in_bytes=False),
        "bytes": blocks(counts, limits, in_bytes=True),
        "peers": comparisons(counts | read(HOST)),
        "footprints": footprints(read(FOOTPRINTS)),
        "fits": Kind(fit_table.heads(), fit_table.rows(counts)),
    }
    faults: list[str] = []
    for page in sorted((ROOT / "docs").glob("*.md")):
        old = page.read_text(encoding="utf-8")
        page_faults: list[str] = []
        new = filled(old, kinds, page_faults)
        if new != old and sys.argv[1:] == ["--check"]:
            page_faults.append("differs from the recorded files: run benches/record tables")
        elif new != old:
            page.write_text(new, encoding="utf-8")
        faults += [f"docs/{page.name}: {fault}" for fault in page_faults]
    faults += [
        f"'{name}' is in {kind.uses[name]} tables of docs/: name it in one '<!-- table: {title}'"
        for title, kind in kinds.items()
        for name in kind.rows
        if kind.uses[name] != 1
    ]
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
