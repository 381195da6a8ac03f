use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, NoAcknowledgeSource, Operation};
use firmware::es8388::{Input, WriteError, set_up};

const NACK: ErrorKind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown);

/// A bus with a codec on it, which can stop answering.
#[derive(Default)]
struct Bus {
    writes: Vec<[u8; 2]>,
    fails_after: Option<usize>,
    attempts: usize,
}

impl ErrorType for Bus {
    type Error = ErrorKind;
}

impl I2c for Bus {
    fn transaction(&mut self, address: u8, steps: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        self.attempts += 1;
        if address != 0x10 || self.fails_after == Some(self.writes.len()) {
            return Err(NACK);
        }
        let [Operation::Write(&[register @ 0..=0x34, value])] = *steps else {
            panic!("not a write to one register: {steps:?}");
        };
        self.writes.push([register, value]);
        Ok(())
    }
}

/// A register, its field's lowest bit, and the field's width. The names are the data sheet's.
type Field = (u8, u8, u8);

const SCP_RESET: Field = (0, 7, 1);
const EN_REF: Field = (0, 2, 1);
const ANALOGUE_POWER_DOWNS: Field = (1, 0, 4);
const STM_RST: Field = (2, 4, 2);
const CHIP_POWER_DOWNS: Field = (2, 0, 8);
const ADC_POWER_DOWNS: Field = (3, 4, 4);
const PDN_MICB: Field = (3, 3, 1);
const PDN_DAC: Field = (4, 6, 2);
const OUTPUT_ENABLES: Field = (4, 2, 4);
const MSC: Field = (8, 7, 1);
const MIC_AMP: [Field; 2] = [(9, 4, 4), (9, 0, 4)];
const IN_SEL: [Field; 2] = [(10, 6, 2), (10, 4, 2)];
const WL: [Field; 2] = [(12, 2, 3), (23, 3, 3)];
const FORMAT: [Field; 2] = [(12, 0, 2), (23, 1, 2)];
const FS_RATIO: [Field; 2] = [(13, 0, 6), (24, 0, 6)];
const ATTENUATIONS: [Field; 4] = [(16, 0, 8), (17, 0, 8), (26, 0, 8), (27, 0, 8)];
const DAC_MUTE: Field = (25, 2, 1);
const DAC_TO_MIXER: [Field; 2] = [(39, 7, 1), (42, 7, 1)];
const INPUT_TO_MIXER: [Field; 2] = [(39, 6, 1), (42, 6, 1)];
const SLRCK: Field = (43, 7, 1);
const OUT_VOL: [Field; 4] = [(46, 0, 6), (47, 0, 6), (48, 0, 6), (49, 0, 6)];

/// The value that a field was last given.
fn read(writes: &[[u8; 2]], (register, shift, width): Field) -> Option<u32> {
    let [_, value] = writes.iter().rfind(|write| write[0] == register)?;
    Some(u32::from(value >> shift) % (1 << width))
}

fn writes(input: Input) -> Vec<[u8; 2]> {
    let mut bus = Bus::default();
    set_up(&mut bus, input).unwrap();
    bus.writes
}

#[track_caller]
fn assert_all(writes: &[[u8; 2]], fields: &[Field], expected: u32) {
    fields.iter().for_each(|&field| assert_eq!(read(writes, field), Some(expected), "{field:?}"));
}

#[test]
fn the_codec_ends_as_a_24_bit_i2s_slave_on_one_clock_of_256_frames() {
    let writes = writes(Input::Line);
    assert_all(&writes, &[MSC], 0);
    assert_all(&writes, &[WL, FORMAT].concat(), 0);
    assert_all(&writes, &FS_RATIO, 0b00010);
    assert_all(&writes, &[SLRCK], 1);
}

#[test]
fn the_whole_path_is_powered_at_0_db_with_no_analogue_bypass() {
    for writes in [Input::Line, Input::Microphones].map(writes) {
        let off = [ANALOGUE_POWER_DOWNS, CHIP_POWER_DOWNS, ADC_POWER_DOWNS, PDN_DAC];
        assert_all(&writes, &[&off[..], &ATTENUATIONS, &INPUT_TO_MIXER].concat(), 0);
        assert_all(&writes, &[SCP_RESET, DAC_MUTE], 0);
        assert_all(&writes, &[&DAC_TO_MIXER[..], &[EN_REF]].concat(), 1);
        assert_all(&writes, &[OUTPUT_ENABLES], 0b1111);
        assert_all(&writes, &OUT_VOL, 30); // in steps of 1.5 dB from −45 dB
    }
}

#[test]
fn each_input_gets_its_pins_gain_and_bias() {
    for (input, pair, gain_db, bias_off) in [(Input::Microphones, 0, 24, 0), (Input::Line, 1, 0, 1)]
    {
        assert_all(&writes(input), &IN_SEL, pair);
        assert_all(&writes(input), &MIC_AMP, gain_db / 3);
        assert_all(&writes(input), &[PDN_MICB], bias_off);
    }
}

#[test]
fn it_resets_first_sets_formats_while_held_and_unmutes_last() {
    let writes = writes(Input::Line);
    assert_all(&writes[..1], &[SCP_RESET], 1);
    for (index, &[register, _]) in writes.iter().enumerate() {
        if [MSC, SLRCK].iter().chain(&WL).chain(&FS_RATIO).any(|field| field.0 == register) {
            assert_all(&writes[..index], &[STM_RST], 0b11);
        }
        if read(&writes[..index], OUTPUT_ENABLES).is_some() || register == OUTPUT_ENABLES.0 {
            assert_all(&writes[..index], &[DAC_MUTE], 1);
        }
    }
}

#[test]
fn a_failed_write_is_named_and_ends_the_sequence() {
    for (count, [register, _]) in writes(Input::Line).into_iter().enumerate() {
        let mut bus = Bus { fails_after: Some(count), ..Bus::default() };
        assert_eq!(set_up(&mut bus, Input::Line), Err(WriteError { register, cause: NACK }));
        assert_eq!(bus.attempts, count + 1);
        assert_ne!(read(&bus.writes, DAC_MUTE), Some(0));
    }
}
