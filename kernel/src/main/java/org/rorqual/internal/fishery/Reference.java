package org.rorqual.internal.fishery;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.rorqual.internal.stock.Span;

/**
 * What the reference points and the future rest on. Years count from the last catch, as 0 and below, until it is bound to data, and then from the first.
 *
 * @param current the years whose mean F is the current one
 * @param biology the years whose mean biology holds after the data
 * @param ownYears whether a later year that the tables cover has its own biology instead
 * @param byFbar whether a rate is an Fbar, and not the largest F at age
 * @param baranov whether yield follows Baranov's equation, and not Pope's
 * @param yieldsLandings whether yield is the landings, and not the catch
 * @param percents of the unfished spawners per recruit, each of which has a reference point
 */
public record Reference(
        Span current,
        Span biology,
        boolean ownYears,
        boolean byFbar,
        boolean baranov,
        boolean yieldsLandings,
        List<Double> percents) {

    /** Stands for the default years: the three latest that are allowed, or as many of them as there are. */
    public static final Span LATEST = new Span(1, 1);

    /** The rates that a fit reports, and compares Fcurrent with. */
    public List<String> rates() {
        return Stream.of(Stream.of("Fmax", "F0.1"), percents.stream().map(Reference::name), Stream.of("Fmed"))
                .flatMap(names -> names)
                .toList();
    }

    public static String name(double percent) {
        return "F" + BigDecimal.valueOf(percent).stripTrailingZeros().toPlainString() + "%";
    }
}
