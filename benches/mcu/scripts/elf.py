"""Just enough of 32-bit little-endian ELF to size a program and see what refers to what."""

import struct
from bisect import bisect_right
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

SYMTAB, RELA, NOBITS, REL = 2, 4, 8, 9
ALLOC = 2
FUNCTION = 2
ARM_ABS32 = 2


class Section(NamedTuple):
    name: int
    kind: int
    flags: int
    address: int
    offset: int
    size: int
    link: int
    info: int


class Symbol(NamedTuple):
    address: int
    size: int
    kind: int
    name: str


class Elf:
    def __init__(self, path: Path) -> None:
        self.data = path.read_bytes()
        if self.data[:6] != b"\x7fELF\x01\x01":
            raise SystemExit(f"{path} is not a 32-bit little-endian ELF file")
        (table,) = struct.unpack_from("<I", self.data, 32)
        stride, count, self.section_names = struct.unpack_from("<3H", self.data, 46)
        self.sections = [
            Section(*struct.unpack_from("<8I", self.data, table + i * stride)) for i in range(count)
        ]
        self.symbols = list(self._symbols())
        self.functions = sorted(s for s in self.symbols if s.kind == FUNCTION)
        if not self.functions:
            raise SystemExit(f"{path} has no symbols: was it stripped?")

    def _contents(self, section: Section) -> bytes:
        return self.data[section.offset : section.offset + section.size]

    def _string(self, table: int, index: int) -> str:
        start = self.sections[table].offset + index
        return self.data[start : self.data.index(0, start)].decode()

    def _symbols(self) -> Iterator[Symbol]:
        for table in (s for s in self.sections if s.kind == SYMTAB):
            for name, value, size, info, _, _ in struct.iter_unpack(
                "<3I2BH", self._contents(table)
            ):
                kind = info & 15
                # The low bit of a function's address only marks Thumb code.
                address = value & ~1 if kind == FUNCTION else value
                yield Symbol(address, size, kind, self._string(table.link, name))

    def section_size(self, name: str) -> int:
        return sum(
            s.size for s in self.sections if self._string(self.section_names, s.name) == name
        )

    def flash_size(self) -> int:
        return sum(s.size for s in self.sections if s.flags & ALLOC and s.kind != NOBITS)

    def read(self, address: int, length: int) -> bytes:
        """The bytes loaded at an address, or none if they do not lie in one section."""
        for section in self.sections:
            start = address - section.address
            if (
                section.flags & ALLOC
                and section.kind != NOBITS
                and 0 <= start <= section.size - length
            ):
                return self.data[section.offset + start : section.offset + start + length]
        return b""

    def function_at(self, address: int) -> Symbol | None:
        index = bisect_right(self.functions, address, key=lambda s: s.address) - 1
        function = self.functions[index]
        return function if 0 <= address - function.address < function.size else None

    def references(self) -> Iterator[tuple[int, int]]:
        """Pairs of addresses, from and to, in a program linked with `--emit-relocs`."""
        for table in self.sections:
            if table.kind not in (REL, RELA) or not self.sections[table.info].flags & ALLOC:
                continue
            layout = "<2Ii" if table.kind == RELA else "<2I"
            for place, info, *addend in struct.iter_unpack(layout, self._contents(table)):
                if table.kind == REL and info & 255 == ARM_ABS32:
                    yield place, int.from_bytes(self.read(place, 4), "little")
                else:
                    yield place, self.symbols[info >> 8].address + sum(addend)
