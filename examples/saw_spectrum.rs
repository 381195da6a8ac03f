//! Draws the spectrum of the wavetable saw beside that of a naive one, as in the README:
//! `cargo run --example saw_spectrum > docs/images/saw.svg`.

use std::error::Error;

use fixtone::oscillator::{Wavetable, WavetableOscillator};
use fixtone::{Pitch, SampleRate};
use fixtone_harness::measure::{Spectrum, decibels, render};
use plotters::prelude::*;

const LENGTH: usize = 1 << 15;
const FLOOR: f64 = -120.0;

fn main() -> Result<(), Box<dyn Error>> {
    let frequency = Pitch::note(93).to_hertz();
    let hertz = f64::from(frequency.to_f32());
    let mut saw = WavetableOscillator::new(SampleRate::hz::<48_000>(), frequency, Wavetable::SAW);
    let naive = (0..LENGTH).map(|n| 2.0 * (n as f64 * hertz / 48_000.0).fract() - 1.0).collect();
    let panels: [(&str, Vec<f64>, RGBColor); 2] = [
        ("Naive saw", naive, RGBColor(190, 60, 40)),
        ("fixtone saw", render(&mut saw, LENGTH), RGBColor(20, 90, 170)),
    ];

    let mut svg = String::new();
    let page = SVGBackend::with_string(&mut svg, (900, 300)).into_drawing_area();
    page.fill(&WHITE)?;
    for (area, (name, audio, colour)) in page.split_evenly((1, 2)).iter().zip(panels) {
        let spectrum = Spectrum::new(&audio, 48_000.0);
        let mut chart = ChartBuilder::on(area)
            .caption(format!("{name}: 1760 Hz at 48 kHz"), ("sans-serif", 17))
            .margin(10)
            .x_label_area_size(36)
            .y_label_area_size(50)
            .build_cartesian_2d(0.0..24.0, FLOOR..0.0)?;
        let whole = |value: &f64| format!("{value:.0}");
        let mut mesh = chart.configure_mesh();
        mesh.x_desc("kHz").y_desc("dBc").x_label_formatter(&whole).y_label_formatter(&whole);
        mesh.x_labels(7).y_labels(7).max_light_lines(0).draw()?;

        let peaks = spectrum.power.windows(3).zip(1..).filter(|(p, _)| p[0] < p[1] && p[1] >= p[2]);
        let lines = peaks.filter_map(|(_, bin)| {
            let at = f64::from(bin) * spectrum.bin_hz;
            let level = decibels(spectrum.amplitude(at) / spectrum.amplitude(hertz));
            (level > FLOOR)
                .then(|| PathElement::new([(at / 1e3, FLOOR), (at / 1e3, level)], colour))
        });
        chart.draw_series(lines)?;
    }
    page.present()?;
    drop(page);
    print!("{svg}");
    Ok(())
}
