package org.rorqual.internal.fish;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Datum;

/** The files of a Lowestoft set, the first eight in the order of their codes and of an index file. */
enum LowestoftKind {
    LANDINGS("", 0, "total landings", "la", "caton", "laton", "diston"),
    CATCHES("catches", 25, "catch numbers", "cn", "canum"),
    CATCH_WEIGHTS("catch_weights", 26, "catch weights", "cw", "weca"),
    WEIGHTS("weights", 0, "stock weights", "sw", "west"),
    MORTALITY("M", 0, "natural mortality", "nm", "natmor"),
    MATURITY("maturity", 0, "maturity", "mo", "matprop", "mat"),
    F_BEFORE("f_before_spawning", 0, "the share of F before spawning", "pf", "fprop"),
    M_BEFORE("m_before_spawning", 0, "the share of M before spawning", "pm", "mprop"),
    SURVEYS("index_values", 0, "surveys", "survey", "fleet", "surveys", "tun", "tuning"),
    LANDED("", 0, "landings in numbers", "lanum"),
    LANDED_WEIGHTS("", 0, "weights of the landings", "lw", "weland"),
    DISCARDS("", 22, "discards in numbers", "disnum", "dn"),
    DISCARD_WEIGHTS("", 23, "weights of the discards", "dw", "wedis"),
    LANDED_SHARE("", 0, "the landed share", "lf"),
    /** Starting values and the index file. */
    OTHER("", 0, "", "fo", "fn", "fold", "fnew", "ind", "index");

    private static final int PLACES = 8;

    /** That of the model file; empty for a file that is no table of a VPA by itself. */
    final String key;

    /** FLR's code for it, where the catch is split; 0 for none. FLR keeps the codes 2 and 3 for the landings. */
    final int code;

    final String words;

    /** The ends of its names in SAM and in the Lowestoft programs. */
    @SuppressWarnings("ImmutableEnumChecker")
    final List<String> stems;

    LowestoftKind(String key, int code, String words, String... stems) {
        this.code = code;
        this.key = key;
        this.words = words;
        this.stems = List.of(stems);
    }

    /** A file's name, split into a stock's prefix and what the rest says. */
    record Name(String file, String prefix, LowestoftKind kind, String stem) {
        /** Among files for one table, the first in this order is read. */
        static final Comparator<Name> ORDER = Comparator.comparingInt((Name name) -> name.kind.stems.indexOf(name.stem))
                .thenComparing(name -> !name.file.toLowerCase(Locale.ROOT).endsWith(".dat"))
                .thenComparing(name -> !base(name.file).equals(base(name.file).toLowerCase(Locale.ROOT)))
                .thenComparing(Name::file);

        private static final Pattern FLEET = Pattern.compile("(?i)_\\d{5}(?=(\\.dat|\\.txt)?$)");

        /** SAM's number of a further fleet, as in cn_00001.dat; empty for none. */
        static String fleet(String file) {
            Matcher found = FLEET.matcher(file);
            return found.find() ? found.group() : "";
        }

        static String base(String file) {
            return file.substring(file.lastIndexOf('/') + 1);
        }

        /** Takes the longest stem that ends the name. */
        static Optional<Name> of(String file) {
            String plain = FLEET.matcher(base(file))
                    .replaceFirst("")
                    .toLowerCase(Locale.ROOT)
                    .replaceFirst("\\.(dat|txt)$", "");
            return Arrays.stream(values())
                    .flatMap(kind -> kind.stems.stream()
                            .filter(plain::endsWith)
                            .map(stem ->
                                    new Name(file, plain.substring(0, plain.length() - stem.length()), kind, stem)))
                    .max(Comparator.comparingInt(name -> name.stem.length()));
        }
    }

    static Optional<LowestoftKind> ofKey(String key) {
        return Arrays.stream(values()).filter(kind -> kind.key.equals(key)).findFirst();
    }

    /** Whether a set's catch may be such a file alone. */
    boolean isCaught() {
        return this == CATCHES || this == LANDED;
    }

    /** What stands at a place of an index file, counted from 1, and has that number as its code. */
    static Optional<LowestoftKind> ofPlace(int place) {
        return place >= 1 && place <= PLACES ? Optional.of(values()[place - 1]) : Optional.empty();
    }

    /** Empty for any code but FLR's. */
    static Optional<LowestoftKind> ofLateCode(int code) {
        return Arrays.stream(values())
                .filter(kind -> code > 0 && kind.code == code)
                .findFirst();
    }

    /** Refuses a file that is read as this and says that it is something else. Takes the set's other tables. */
    void check(Lowestoft.Table table, Function<LowestoftKind, Optional<ByAge>> others) {
        if (this == CATCHES && table.layout().value() != 1) {
            refuse(
                    table.layout(),
                    "the layout " + (int) table.layout().value() + " has no number for each age and year");
            return;
        }
        table.code()
                .ifPresent(code -> ofPlace((int) code.value())
                        .filter(said -> said != this && isBorneOut(said, table, others.apply(said)))
                        .ifPresent(said -> refuse(code, "the code " + (int) code.value() + " says " + said.words)));
    }

    private void refuse(Datum mark, String says) {
        mark.account()
                .raise(Doubt.refused(
                        mark.place() + ": " + says + ", but the file is read as " + words
                                + ". If it is the wrong file, set " + key + " to the right one.",
                        mark.account().asWritten("If it is the right file", List.of(mark.line()))));
    }

    /**
     * SAM does not read the code, so many files keep that of the file that they were copied from. Codes 1 and 2 count only if
     * the numbers agree with them, and the code of a like table not if this is a copy of it.
     */
    private boolean isBorneOut(LowestoftKind said, Lowestoft.Table table, Optional<ByAge> named) {
        if (this == CATCHES) {
            return true;
        }
        boolean weighs = this == WEIGHTS || this == CATCH_WEIGHTS;
        return switch (said) {
            case LANDINGS -> weighs && table.layout().value() == 5;
            case CATCHES -> weighs && fallsWithAge(table.values());
            case WEIGHTS, CATCH_WEIGHTS -> !weighs || differs(table.values(), named);
            case F_BEFORE, M_BEFORE -> (this != F_BEFORE && this != M_BEFORE) || differs(table.values(), named);
            default -> true;
        };
    }

    private static boolean differs(ByAge table, Optional<ByAge> other) {
        return other.filter(named -> !named.where((year, age) -> {
                            double own = table.at(year, age).value();
                            return !Double.isNaN(own)
                                    && own != named.at(year, age).value();
                        })
                        .isEmpty())
                .isPresent();
    }

    private static boolean fallsWithAge(ByAge table) {
        double[] sums = IntStream.rangeClosed(table.firstAge(), table.lastAge())
                .mapToDouble(own -> table.where((_, age) -> age == own).stream()
                        .mapToDouble(Datum::value)
                        .filter(value -> value > 0)
                        .average()
                        .orElse(0))
                .filter(mean -> mean > 0)
                .toArray();
        return IntStream.range(1, sums.length).anyMatch(a -> 1.5 * sums[a] < sums[a - 1]);
    }
}
