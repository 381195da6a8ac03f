/* CMSIS-DSP behind calls that need none of its structures. Only the *_run calls are counted. */

#include "arm_math.h"

#define RFFT(q)                                                                   \
  static arm_rfft_instance_##q rfft_##q;                                          \
  void rfft_##q##_init(void) { arm_rfft_init_512_##q(&rfft_##q, 0, 1); }          \
  void rfft_##q##_run(q##_t *input, q##_t *output) { arm_rfft_##q(&rfft_##q, input, output); }

RFFT(q31)
RFFT(q15)

/* The weights are halved to fit, so the sum is shifted up by one. They must outlive the filter. */
#define BIQUAD(name, q)                                                           \
  static arm_biquad_casd_df1_inst_##q biquad_##name;                              \
  static q##_t state_##name[4];                                                   \
  void biquad_##name##_init(const q##_t *weights) {                               \
    arm_biquad_cascade_df1_init_##q(&biquad_##name, 1, weights, state_##name, 1); \
  }                                                                               \
  void biquad_##name##_run(q##_t *block, uint32_t length) {                       \
    arm_biquad_cascade_df1_##name(&biquad_##name, block, block, length);          \
  }

BIQUAD(q31, q31)
BIQUAD(fast_q31, q31)
BIQUAD(fast_q15, q15)
