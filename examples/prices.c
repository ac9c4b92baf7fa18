/* A bound for 1||sum wT from prices on the jobs: their sum, plus the cheapest path through time.
 * Lengths must be whole and above 0.
 *
 *   cc -O2 -o prices examples/prices.c
 *   tightset fuzz print-shop --solver ./prices --solver-input p,d,w
 */
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    int n, horizon = 0;
    if (scanf("%d", &n) != 1) return 1;
    int p[n], runs[n];
    double d[n], w[n], u[n];
    for (int j = 0; j < n; j++) {
        if (scanf("%d %lf %lf", &p[j], &d[j], &w[j]) != 3 || p[j] < 1) return 1;
        horizon += p[j];
        u[j] = 0;
    }
    double *cheapest = calloc(horizon + 1, sizeof *cheapest);
    int *last = calloc(horizon + 1, sizeof *last);
    if (!cheapest || !last) return 1;

    for (int step = 0; step < 100; step++) {
        for (int t = 1; t <= horizon; t++) {
            cheapest[t] = 1e30;
            for (int j = 0; j < n; j++) {
                if (p[j] > t) continue;
                double cost = cheapest[t - p[j]] + (t > d[j] ? w[j] * (t - d[j]) : 0) - u[j];
                if (cost < cheapest[t]) {
                    cheapest[t] = cost;
                    last[t] = j;
                }
            }
        }
        double lower = cheapest[horizon];
        printf("{\"prices\": {");
        for (int j = 0; j < n; j++) {
            printf("%s\"%d\": %.17g", j ? ", " : "", j + 1, u[j]);
            lower += u[j];
            runs[j] = 0;
        }
        printf("}, \"lower\": %.17g}\n", lower);
        fflush(stdout); /* Without this, the steps come only in large batches. */

        for (int t = horizon; t > 0; t -= p[last[t]]) runs[last[t]]++;
        for (int j = 0; j < n; j++) u[j] += (1 - runs[j]) * p[j] / (1 + step / 5.0);
    }
    return 0;
}
