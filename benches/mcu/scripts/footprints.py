"""Weighs the firmwares in a folder, prints them beside its ram.txt, and checks the promises."""

import sys
from pathlib import Path

from elf import Elf
from records import read

FLASH_LIMITS = {"sine": 3 * 1024, "biquad": 5400, "band_24_voices": 128 * 1024}
FFT_SIZES = (64, 512, 4096)
# Tables shared between sizes would be those of the largest, and far over this for the smaller.
FFT_TABLE_BYTES_PER_POINT = 10


def main(folder: Path) -> None:
    ram = read(folder / "ram.txt")
    blocks = [name.removesuffix("_state") for _, name in ram if name.endswith("_state")]
    programs = {block: Elf(folder / block) for block in blocks}
    empty = programs.pop("empty")
    print("rv32imac empty_flash", empty.flash_size())

    flash, tables = {}, {}
    for block, program in programs.items():
        flash[block] = program.flash_size() - empty.flash_size()
        tables[block] = program.section_size(".rodata") - empty.section_size(".rodata")
        print(f"rv32imac {block}_flash {flash[block]}")
        print(f"rv32imac {block}_tables {tables[block]}")
        for part in ("state", "stack"):
            print(f"rv32imac {block}_{part} {ram['rv32imac', f'{block}_{part}']}")

    for size in FFT_SIZES:
        if (found := tables[f"rfft{size}"]) > (limit := FFT_TABLE_BYTES_PER_POINT * size):
            sys.exit(f"an FFT of {size} points holds {found} bytes of tables, but may hold {limit}")
    for block, limit in FLASH_LIMITS.items():
        if flash[block] >= limit:
            sys.exit(f"{block} takes {flash[block]} bytes of flash, but must take under {limit}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
