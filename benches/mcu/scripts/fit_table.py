"""The table of docs/fit.md: its jobs, their record in fits.txt, and a check of the C6's column.

With --record it measures every chip and rewrites fits.txt.
"""

import sys
from dataclasses import replace
from pathlib import Path

from chips import CHIPS, FOLDER, Chip, Job, measure
from records import Records, read

RECORD = FOLDER / "fits.txt"
SONG = Path("/usr/share/games/openttd/baseset/openmsx/keep_on_rolling.mid")
BANK = Path("/usr/share/sounds/sf2/TimGM6mb.sf2")

AT_48_KHZ = Job(song=b"", seconds=20)
AT_22_KHZ = replace(AT_48_KHZ, rate=22_050)
SONGS = {
    "keys": ("One patch, `KEYS`, at 48 kHz", replace(AT_48_KHZ, synth="keys")),
    "band": ("The band at 48 kHz", AT_48_KHZ),
    "bank": ("A SoundFont at 48 kHz", replace(AT_48_KHZ, synth="bank")),
    "bank_queued": ("The same, 4 blocks ahead", replace(AT_48_KHZ, synth="bank", queue=4)),
    "band_22_khz": ("The band at 22.05 kHz", AT_22_KHZ),
    "bank_22_khz": ("A SoundFont at 22.05 kHz", replace(AT_22_KHZ, synth="bank")),
    "bank_22_khz_wet": (
        "The same with reverb and chorus",
        replace(AT_22_KHZ, synth="bank", has_effects=True),
    ),
}
# A count of recorded.txt, and how often a second it is spent.
SHARES = {
    "analyzer_worst_hop": ("`MusicAnalyzer` at 16 kHz, its dearest hop", 16_000 / 128),
    "pitch_worst_hop": ("`PitchDetector` at 16 kHz, its dearest hop", 16_000 / 480),
    "reverb": ("`Reverb` at 48 kHz", 48_000),
    "pwm_second": ("`Pwm` at 78.125 kHz", 1),
}


def heads() -> list[str]:
    return ["", *(f"{chip.name}, {chip.megahertz:g} MHz" for chip in CHIPS.values())]


def rows(counts: Records) -> dict[str, list[list[str]]]:
    def share(chip: Chip, name: str, times: float) -> str:
        cycles = float(counts[chip.target, name]) * times * AT_48_KHZ.cycles_per_instruction
        return f"{cycles / (chip.megahertz * 1e6):.0%}"

    voices = read(RECORD)
    songs = {
        name: [[title, *(str(voices[chip, name]) for chip in CHIPS)]]
        for name, (title, _) in SONGS.items()
    }
    return songs | {
        name: [[title, *(share(chip, name, times) for chip in CHIPS.values())]]
        for name, (title, times) in SHARES.items()
    }


def voices_of(chip: Chip, job: Job) -> int:
    bank = BANK.read_bytes() if job.synth == "bank" else b""
    job = replace(job, song=SONG.read_bytes(), bank=bank)
    return measure(chip.target, chip.megahertz, job).voices


def main() -> None:
    if not (SONG.exists() and BANK.exists()):
        sys.exit("the song or the bank is missing (Debian: openttd-openmsx, timgm6mb-soundfont)")
    if sys.argv[1:] == ["--record"]:
        lines = ["# Written by benches/record fits: CHIP JOB VOICES."]
        for key, chip in CHIPS.items():
            for name, (_, job) in SONGS.items():
                lines.append(f"{key} {name} {voices_of(chip, job)}")
                print(lines[-1], flush=True)
        RECORD.write_text("\n".join(lines) + "\n")
        return
    # The 5% that any recorded count may rise by, as with another compiler.
    recorded, chip = read(RECORD), replace(CHIPS["c6"], megahertz=1.05 * CHIPS["c6"].megahertz)
    for name, (_, job) in SONGS.items():
        if job.rate == AT_48_KHZ.rate and job.queue == 1:
            found, stated = voices_of(chip, job), recorded["c6", name]
            if found < stated:
                sys.exit(f"{found} voices of '{name}' fit a C6, but docs/fit.md says {stated}")


if __name__ == "__main__":
    main()
