"""The jukebox: the host's bits from flash and from a card, and what each codec costs."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ..bench import Program, Recording, Scenario, counts, require
from ..stages import Codes, Floats, I2s
from .jukebox_files import card, encode, on_the_host
from .stream import LEAST_CYCLES_PER_INSTRUCTION, agreement, in_tune

HERTZ, CPU_HERTZ = 44_100, 160e6
TRACK_SECONDS = 0.5


@dataclass(frozen=True)
class Work:
    decoding: int
    instructions: int
    seconds_on_spi: float


@dataclass(frozen=True)
class Session:
    recording: Recording
    # What the core did from each line of the console to the next.
    work: list[Work]

    @property
    def lines(self) -> list[str]:
        return [line for _, line in self.recording.console]


@dataclass(frozen=True)
class Codec:
    extension: str
    hertz: int
    options: str = ""
    # The cycles per instruction that it must bear.
    cycles: float = LEAST_CYCLES_PER_INSTRUCTION


Run = Callable[[Scenario, bytes | None], Session]

CODECS = {
    "wav": Codec("wav", 44_100),
    "wav-48": Codec("wav", 48_000),
    "adpcm": Codec("wav", 44_100, "-c:a adpcm_ima_wav"),
    "qoa": Codec("qoa", 44_100),
    "flac": Codec("flac", 44_100, "-sample_fmt s16"),
    "flac-48": Codec("flac", 48_000, "-sample_fmt s32", 1.6),
    "flac-96": Codec("flac", 96_000, "-sample_fmt s32 -frame_size 4096", 0.7),
    "mp3": Codec("mp3", 44_100, "-b:a 128k"),
    "mp3-320": Codec("mp3", 44_100, "-b:a 320k"),
    "mp3-48": Codec("mp3", 48_000, "-b:a 320k", 2.1),
}


def once_round(run: Run, files: dict[str, bytes], cycles: float) -> tuple[Session, float]:
    """Plays a card of these files, or flash, until it starts again. Gives the seconds of a round."""
    expected, lines = on_the_host(files)
    seconds = len(expected) / HERTZ
    session = run(Scenario(seconds + 0.2, slowdown=cycles), card(files) if files else None)
    lines = ([] if files else ["card: none"]) + lines + lines[:1]
    require(session.lines[: len(lines)] == lines, f"the console says {session.lines}")
    require(not counts(session.recording.console, "underruns"), "it falls behind")
    played, expected = from_the_start(session.recording.codes), from_the_start(expected)
    same = agreement(played, expected)
    require(same == len(expected), f"only {same} of {len(expected)} frames are the host's")
    return session, seconds


def from_the_start(codes: Codes) -> Codes:
    require(codes.any(), "there is no sound")
    return codes[codes.any(axis=1).argmax() :]


def flash(run: Run) -> str:
    session, seconds = once_round(run, {}, LEAST_CYCLES_PER_INSTRUCTION)
    return f"{seconds:.1f} s equal the host's bits; {in_tune(session.recording.rate, HERTZ)}"


def damage(run: Run) -> str:
    """Bad files on a card are named, and the good ones around them play without a break."""
    flac = bytearray(encode("flac", 44_100, 0.3, "-sample_fmt s16"))
    flac[-2000] ^= 1
    files = {
        "1 Good song.mp3": encode("mp3", 22_050, 0.2),
        "2 One bit wrong.flac": bytes(flac),
        "3 Notes.txt": b"No sound here.\n" * 400,
        "4 Half.qoa": encode("qoa", 32_000, 0.3)[:5000],
        "5 Good song.wav": encode("wav", 11_025, 0.2, "-c:a adpcm_ms"),
    }
    session, _ = once_round(run, files, LEAST_CYCLES_PER_INSTRUCTION)
    named = [line.split()[1] for line in session.lines if line.startswith("skipped")]
    require(named == ["2", "3", "4"], f"the console says {session.lines}")
    return "names three bad files of five, and plays the host's bits with no underrun"


def cost(run: Run, codec: Codec) -> str:
    data = encode(codec.extension, codec.hertz, TRACK_SECONDS, codec.options)
    session, seconds = once_round(run, {f"track.{codec.extension}": data}, codec.cycles)
    work = session.work[0]
    # The buffer could hide a small shortfall for this long.
    cycles = (seconds - work.seconds_on_spi) * CPU_HERTZ / work.instructions
    text = (
        f"{8e-3 * len(data) / TRACK_SECONDS:.0f} kbit/s: "
        f"{work.decoding / TRACK_SECONDS / 1e6:.1f} M instructions a second to decode, "
        f"{work.instructions / seconds / 1e6:.1f} M in all, "
        f"{work.seconds_on_spi / seconds:.0%} of the time on SPI; room for {cycles:.1f} cycles each"
    )
    require(work.decoding > 0, "no decoder was found among the program's symbols")
    require(cycles >= codec.cycles, text)
    return text


def program(run: Run) -> Program:
    def listen(scenario: Scenario) -> tuple[Floats, float]:
        recording = run(scenario, None).recording
        for time, line in recording.console:
            print(f"{time:7.3f} s  {line}")
        return I2s(32).sound(recording.without_gaps()), recording.rate

    checks = {check.__name__: partial(check, run) for check in (flash, damage)}
    checks |= {name: partial(cost, run, codec) for name, codec in CODECS.items()}
    return Program("jukebox", checks, listen)
