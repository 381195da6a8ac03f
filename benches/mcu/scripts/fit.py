"""Says how many voices of a MIDI song a chip can play in stereo, by counting under QEMU."""

import argparse
import math
from pathlib import Path

from chips import BLOCK, CHIPS, Job, measure


def positive(text: str) -> float:
    if not 0 < (value := float(text)) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a number above 0")
    return value


def contents(text: str) -> bytes:
    try:
        return Path(text).read_bytes()
    except OSError as error:
        raise argparse.ArgumentTypeError(f"cannot read {text}: {error.strerror}") from None


def main() -> None:
    parser = argparse.ArgumentParser(prog="benches/mcu/fit", description=__doc__)
    parser.add_argument("chip", choices=CHIPS)
    parser.add_argument("song", type=contents, metavar="SONG.mid")
    sounds = parser.add_mutually_exclusive_group()
    sounds.add_argument("--soundfont", type=contents, metavar="BANK.sf2", help="not the band")
    sounds.add_argument("--keys", action="store_true", help="not the band but one patch, KEYS")
    parser.add_argument("--effects", action="store_true", help="with reverb and chorus sends")
    parser.add_argument("--rate", type=int, default=Job.rate, help="in Hz [%(default)s]")
    parser.add_argument("--seconds", type=positive, default=Job.seconds, help="play no further")
    parser.add_argument("--queue", type=int, default=Job.queue, help="blocks rendered ahead [1]")
    parser.add_argument("--mhz", type=positive, help="another clock than the chip's usual one")
    parser.add_argument(
        "--cycles",
        type=positive,
        default=Job.cycles_per_instruction,
        help="cycles that an instruction is assumed to take [%(default)s]",
    )
    options = parser.parse_args()
    if not 8000 <= options.rate <= 96_000:
        parser.error(f"--rate is {options.rate}, but must be from 8000 to 96000")
    if options.queue < 1:
        parser.error(f"--queue is {options.queue}, but must be 1 or more")
    if options.keys and options.effects:
        parser.error("--keys has no sends for --effects")

    chip = CHIPS[options.chip]
    megahertz = options.mhz or chip.megahertz
    job = Job(
        song=options.song,
        synth="keys" if options.keys else "band" if options.soundfont is None else "bank",
        bank=options.soundfont or b"",
        has_effects=options.effects,
        rate=options.rate,
        seconds=options.seconds,
        cycles_per_instruction=options.cycles,
        queue=options.queue,
    )
    fit = measure(chip.target, megahertz, job)
    print(f"{chip.name} at {megahertz:g} MHz and {options.cycles:g} cycles an instruction")
    print(f"budget:  {fit.budget:,} instructions for each block of {BLOCK} frames")
    if fit.voices == 0:
        raise SystemExit(f"not even one voice fits: a block took {fit.dearest:,}")
    unused = f", but at most {fit.most_sounding} sound" if fit.most_sounding < fit.voices else ""
    print(f"voices:  {fit.voices}{unused}")
    print(f"blocks:  {fit.mean:,} on average and {fit.dearest:,} at the dearest")


if __name__ == "__main__":
    main()
