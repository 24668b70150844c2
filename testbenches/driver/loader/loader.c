/* A driver that hands over to ./driver.so, so that a test can try many drivers without linking a simulator
 * for each. */
#include <dlfcn.h>
#include <panelsim/driver.h>
#include <stdlib.h>

static void* find(const char* name) {
    void* library = dlopen("./driver.so", RTLD_NOW);
    if (library == NULL) abort();
    return dlsym(library, name);
}

int panelsim_driver(void) { return ((int (*)(void))find(__func__))(); }

#ifdef WITH_HANDLERS
void panelsim_driver_hpd(enum panelsim_hpd_event event) {
    void (*handler)(enum panelsim_hpd_event) = find(__func__);
    if (handler != NULL) handler(event);
}
void panelsim_driver_suspend(void) { ((void (*)(void))find(__func__))(); }
int panelsim_driver_resume(void) { return ((int (*)(void))find(__func__))(); }
void panelsim_driver_self_refresh_enter(void) { ((void (*)(void))find(__func__))(); }
int panelsim_driver_self_refresh_exit(void) { return ((int (*)(void))find(__func__))(); }
void panelsim_driver_off(void) { ((void (*)(void))find(__func__))(); }
#endif
