"""The chips that the emulated targets stand for, and how much a song may ask of each."""

import struct
import subprocess
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

FOLDER = Path(__file__).resolve().parents[1]
BLOCK = 64
SYNTHS = ("keys", "band", "bank")
# As `LOADED` in src/machine, and the room there.
LOADED = {"rv32imac": 0x8100_0000, "m4f": 0x2100_0000, "m0": 0x2100_0000, "xtensa": 0x0100_0000}
ROOM = 16 << 20


@dataclass(frozen=True)
class Chip:
    name: str
    target: str
    megahertz: float


CHIPS = {
    "c6": Chip("ESP32-C6", "rv32imac", 160),
    "esp32": Chip("ESP32", "xtensa", 240),
    "s3": Chip("ESP32-S3", "xtensa", 240),
    "pico": Chip("Pico", "m0", 125),
    "m4": Chip("Cortex-M4", "m4f", 168),
}


@dataclass(frozen=True)
class Job:
    song: bytes
    synth: str = "band"
    bank: bytes = b""
    has_effects: bool = False
    rate: int = 48_000
    seconds: float = 3600
    cycles_per_instruction: float = 2
    # Blocks that wait while the next is rendered, the one being played included.
    queue: int = 1


@dataclass(frozen=True)
class Fit:
    """Costs are instructions a block. With no voices, they are those of the last trial."""

    voices: int
    most_sounding: int
    mean: int
    dearest: int
    budget: int


def shell(*command: str) -> str:
    """The output of a function of machines.sh. If it fails, it has said why."""
    script = ["bash", "-c", 'source ./machines.sh && "$@"', "machines.sh", *command]
    result = subprocess.run(script, cwd=FOLDER, stdout=subprocess.PIPE, text=True, check=False)
    if result.returncode != 0:
        raise SystemExit(result.returncode)
    return result.stdout


@cache
def program(target: str) -> str:
    return shell("build", target, "fit").strip()


@cache
def measure(target: str, megahertz: float, job: Job) -> Fit:
    budget = int(megahertz * 1e6 / job.cycles_per_instruction * BLOCK / job.rate)
    blocks, slack = int(job.seconds * job.rate / BLOCK), (job.queue - 1) * budget
    counts = (min(count, 2**31) for count in (blocks, budget, slack))
    fields = (SYNTHS.index(job.synth), job.has_effects, job.rate, *counts)
    request = struct.pack("<8I", *fields, len(job.song), len(job.bank)) + job.song + job.bank
    if len(request) > ROOM:
        raise SystemExit(
            f"the song and bank are over {ROOM >> 20} MiB: cut the bank with `fixtone soundfont trim`"
        )
    with tempfile.NamedTemporaryFile() as file:
        file.write(request)
        file.flush()
        loader = f"loader,file={file.name},addr={LOADED[target]:#x},force-raw=on"
        lines = shell("emulate", target, program(target), "-device", loader).splitlines()
    return Fit(**{name: int(value) for name, value in map(str.split, lines)}, budget=budget)
