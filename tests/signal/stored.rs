//! Stored settings must open in every later release, so the text here never changes.

use fixtone::envelope::{AdsrConfig, Curve};
use fixtone::synth::FmPatch;
use fixtone::{Decibels, Fraction, Hertz, Pitch, Ratio, SampleRate, Time};

#[test]
fn units_are_stored_as_their_raw_bits() {
    let units = (
        SampleRate::hz::<48_000>(),
        Hertz::new(440),
        Pitch::note(60),
        Decibels::new(-6),
        Time::millis(5),
    );
    let text = "[48000000,14417920,3932160,-393216,5000]";
    assert_eq!(serde_json::to_string(&units).unwrap(), text);
    assert_eq!(units, serde_json::from_str(text).unwrap());
    assert!(
        serde_json::from_str::<SampleRate>("0")
            .unwrap_err()
            .to_string()
            .contains("sample rate is 0 Hz")
    );
}

#[test]
fn configurations_are_stored_by_field_and_missing_fields_take_their_defaults() {
    let envelope = AdsrConfig::new().with_sustain(Fraction::HALF).with_curve(Curve::Linear);
    let text =
        r#"{"attack":5000,"decay":100000,"sustain":536870912,"release":200000,"curve":"Linear"}"#;
    assert_eq!(serde_json::to_string(&envelope).unwrap(), text);
    let patch: FmPatch =
        serde_json::from_str(&format!(r#"{{"ratio":131072,"envelope":{text}}}"#)).unwrap();
    assert_eq!(patch.envelope().sustain(), Fraction::HALF);
    assert_eq!(patch, FmPatch::new().with_ratio(Ratio::new(2)).with_envelope(envelope));
}
