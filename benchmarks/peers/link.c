/* The yardstick for speed: one first-come, first-served link, in a loop that can do nothing else.
 *
 *     link PACKETS
 *
 * Poisson arrivals at 1,800 a second with the sizes of packet_mix() meet 10 Mbps and a buffer of 10 kB.
 * It prints the mean delay in ms and the loss in percent. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static const double arrivals_per_second = 1800, bytes_per_second = 10e6 / 8;
enum { BUFFER_BYTES = 10000, SLOTS = 256 }; /* no more than 10000 / 64 packets ever wait */

/* uniform is Vigna's SplitMix64, scaled to (0, 1). */
static double uniform(void) {
    static uint64_t counter = 1;
    uint64_t z = counter += 0x9e3779b97f4a7c15u;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9u;
    z = (z ^ z >> 27) * 0x94d049bb133111ebu;
    return ((double)((z ^ z >> 31) >> 12) + 0.5) * 0x1p-52;
}

static int packet_size(void) {
    double u = uniform();
    if (u < 0.19) return 64;
    if (u < 0.42) return 110;
    if (u < 0.59) return 1518;
    int size = 65 + (int)((u - 0.59) / 0.41 * 1452);
    return size + (size >= 110);
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: link PACKETS\n", stderr);
        return 2;
    }
    long packets = atol(argv[1]), lost = 0;
    struct { double start; int size; } waiting[SLOTS];
    unsigned head = 0, tail = 0;
    int waiting_bytes = 0;
    double now = 0, idle_at = 0, delays = 0;
    for (long i = 0; i < packets; i++) {
        now -= log(uniform()) / arrivals_per_second;
        int size = packet_size();
        while (head != tail && waiting[head % SLOTS].start <= now) waiting_bytes -= waiting[head++ % SLOTS].size;
        if (idle_at <= now) {
            idle_at = now;
        } else if (waiting_bytes + size > BUFFER_BYTES) {
            lost++;
            continue;
        } else {
            waiting[tail % SLOTS].start = idle_at;
            waiting[tail++ % SLOTS].size = size;
            waiting_bytes += size;
        }
        idle_at += size / bytes_per_second;
        delays += idle_at - now;
    }
    printf("%.4f %.4f\n", 1e3 * delays / (double)(packets - lost), 100.0 * (double)lost / (double)packets);
    return 0;
}
