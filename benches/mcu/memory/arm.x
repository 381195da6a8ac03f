/* Fits `mps2-an386`, and `microbit` with the sizes that the run script gives it. */
MEMORY {
  FLASH : ORIGIN = 0x00000000, LENGTH = 4M
  RAM : ORIGIN = 0x20000000, LENGTH = 1M
}
