package org.rorqual.internal.model.statespace;

/** A kind of fixed effect, with its start and bounds on the natural scale. A bound near 0 is so near that the objective is as at 0. */
enum Effect {
    SD_F("sd_F", 0.2, 1e-4, 20),
    SD_N("sd_N", 0.2, 1e-4, 20),
    SD("sd", 0.2, 1e-4, 20),
    /** The s of a variance link, whose size depends on the data's unit. */
    LINKED_SD("sd", 0.1, 1e-30, 1e30),
    EXTRA_SD("extra_sd", 1, 1e-4, 1e4),
    /** The inverse hyperbolic tangent of the correlation of the steps of ln F. */
    RHO("atanh_rho_F", 0.5, -8, 8),
    DISTANCE("distance", 1, 1e-6, 20),
    /** An element of L. */
    CORRELATION("correlation", 0, -1000, 1000),
    Q("q", 1, 0, Double.POSITIVE_INFINITY),
    POWER("b", 1, 1e-3, 10),
    LINK("link", 1, 1e-6, 5),
    SCALE("catch_scale", 1, 0, Double.POSITIVE_INFINITY),
    M_SCALE("M_scale", 1, 1e-5, 20),
    RECRUITS("recruitment", 1, 0, Double.POSITIVE_INFINITY),
    /** In units of the stock's own size, as are the next one's. */
    DENSITY_DEPENDENCE("recruitment.b", 0.5, 1e-7, 1e6),
    BREAKPOINT("recruitment.b", 1, 1e-3, 1e3);

    final String word;
    final double start;
    final double least;
    final double most;

    Effect(String word, double start, double least, double most) {
        this.word = word;
        this.start = start;
        this.least = least;
        this.most = most;
    }

    /** A power and a link are estimated as they stand, because ln q and ln s then move with them along a straight line. */
    boolean isLogarithmic() {
        return this != RHO && this != CORRELATION && this != POWER && this != LINK;
    }

    /** A working value, moved to where an SD is neither near 0 nor under the least given, and a correlation is not near 1. */
    double loosened(double value, double least) {
        if (this == RHO) {
            return Math.clamp(value, -3, 3);
        }
        return isSd() || this == DISTANCE ? Math.max(isSd() ? Math.max(value, least) : value, -3.5) : value;
    }

    boolean isSd() {
        return this == SD_F || this == SD_N || this == SD;
    }
}
