/* What the parts of the example driver share. */
#ifndef EDP_DRIVER_H
#define EDP_DRIVER_H

#include <errno.h>
#include <panelsim/driver.h>
#include <stdbool.h>
#include <string.h>

#define MIN(a, b) ((a) < (b) ? (a) : (b))

static inline void sleep_ms(unsigned ms) { panelsim_sleep_us(1000 * ms); }

/* aux_channel.c */

bool dpcd_read(int address, uint8_t* data, int length);
bool dpcd_write(int address, uint8_t* data, int length);
bool dpcd_set(int address, uint8_t value);
void read_edid(void);

/* capabilities.c */

struct capabilities {
    uint8_t revision;
    unsigned mbps[8]; /* lowest first */
    int rates;
    bool by_table;
    int lanes;
    bool tps3, tps4, fast_training, enhanced_framing, assr;
    unsigned wait_us;     /* 0: the usual waits */
    uint8_t backlight[2]; /* DPCD 701 and 702 */
};
extern struct capabilities panel;
bool read_capabilities(void);

/* link.c */

enum { CLOCK = 1, EQUALISED = 2, SYMBOL_LOCK = 4, TRAINED = CLOCK | EQUALISED | SYMBOL_LOCK };
bool read_status(void);
bool all_lanes_have(int bits);
bool lanes_aligned(void);
int start_link(void);           /* wakes the panel, trains, and starts the video */
int start_link_untrained(void); /* for a panel that needs no training after self refresh */
void stop_link(void);           /* the next start is a full training */
void pause_link(void);          /* the next start may be one without AUX */

/* backlight.c */

void light_up(void);
void go_dark(void);

/* self_refresh.c */

/* Call at an interrupt. Returns whether the lanes are off for self refresh, and so have no status to read. */
bool serve_self_refresh(void);
void forget_self_refresh(void);

#endif
