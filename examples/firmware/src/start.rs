//! What every image needs: a descriptor for the bootloader, a panic handler and a clock.

use core::panic::PanicInfo;

use esp_hal::clock::CpuClock;
use esp_hal::peripherals::Peripherals;

esp_bootloader_esp_idf::esp_app_desc!();

/// Runs the processor at full speed and hands over the peripherals.
pub fn start() -> Peripherals {
    esp_hal::init(esp_hal::Config::default().with_cpu_clock(CpuClock::max()))
}

#[panic_handler]
fn panic(info: &PanicInfo<'_>) -> ! {
    esp_println::println!("{info}");
    loop {
        core::hint::spin_loop();
    }
}
