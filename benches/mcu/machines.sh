# shellcheck shell=bash
# How to build for and emulate each target. Sourced by the scripts beside it, from this folder.

# Exported variables would move the binaries or change the code that is counted.
unset CARGO_TARGET_DIR CARGO_BUILD_TARGET_DIR RUSTFLAGS AREA
TARGETS=(rv32imac m4f m0 xtensa)

triple() {
  case $1 in
    rv32imac) echo riscv32imac-unknown-none-elf ;;
    m4f) echo thumbv7em-none-eabihf ;;
    m0) echo thumbv6m-none-eabi ;;
    xtensa) echo xtensa-lx6 ;;
    *) echo "unknown target '$1': choose from ${TARGETS[*]}" >&2 && return 2 ;;
  esac
}

# Only Debian's tools can build for Xtensa. Without them, says so and takes it out of TARGETS.
leave_out_unavailable() {
  xtensa/toolchain.py --missing || { echo "leaving out xtensa" >&2 && unset 'TARGETS[3]'; }
}

# build TARGET BINARY [cargo arguments]: prints the path of the program.
build() {
  local cargo=(../../.ci/cross-cargo "$(triple "$1")")
  [[ $1 != xtensa ]] || cargo=(xtensa/toolchain.py)
  RUSTC_WORKSPACE_WRAPPER=$PWD/scripts/keep-ir \
    "${cargo[@]}" build --quiet --release --bin "$2" "${@:3}" >&2 &&
    echo "target/$(triple "$1")/release/$2"
}

# emulate TARGET PROGRAM [QEMU arguments]
emulate() {
  local machine
  case $1 in
    rv32imac) machine=(qemu-system-riscv32 -machine virt -bios none -icount shift=0) ;;
    m4f) machine=(qemu-system-arm -machine mps2-an386 -icount shift=8) ;;
    m0) machine=(qemu-system-arm -machine microbit -icount shift=8
      -global nrf51-soc.sram-size=33554432 -global nrf51-soc.flash-size=4194304) ;;
    # This core starts at its own reset vector, unless the loader is given the program's.
    xtensa) machine=(qemu-system-xtensa -machine sim -cpu de233_fpu -icount shift=6
      -device "loader,file=$2,cpu-num=0") ;;
  esac
  if ! command -v "${machine[0]}" >/dev/null; then
    echo "${machine[0]} is missing: install QEMU (Debian: qemu-system-misc, qemu-system-arm)" >&2
    return 2
  fi
  timeout 900 "${machine[@]}" -display none -monitor none -serial none -nic none \
    -semihosting-config enable=on,target=native -kernel "$2" "${@:3}" </dev/null
}
