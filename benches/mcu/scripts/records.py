"""Files of `TARGET NAME VALUE` lines, as the benchmarks print them."""

from decimal import Decimal, InvalidOperation
from pathlib import Path

Records = dict[tuple[str, str], Decimal]


def read(path: Path) -> Records:
    records: Records = {}
    for number, line in enumerate(path.read_text().splitlines(), 1):
        if not line.strip() or line.startswith("#"):
            continue
        try:
            target, name, text = line.split()
            value = Decimal(text)
        except (ValueError, InvalidOperation):
            raise SystemExit(
                f"{path}:{number}: expected TARGET NAME VALUE, found '{line}'"
            ) from None
        if (target, name) in records:
            raise SystemExit(f"{path}:{number}: {target} {name} appears twice")
        records[target, name] = value
    return records


def is_comparison(name: str) -> bool:
    """Whether a line comes from the side-by-side run with other libraries."""
    return name.startswith(("peer_", "fixtone_"))
