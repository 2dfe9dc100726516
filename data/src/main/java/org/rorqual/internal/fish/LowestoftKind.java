package org.rorqual.internal.fish;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Datum;

/** The files of a Lowestoft set, in the order of their codes and of an index file. */
enum LowestoftKind {
    LANDINGS("", "total landings", "la", "caton"),
    CATCHES("catches", "catch numbers", "cn", "canum"),
    CATCH_WEIGHTS("catch_weights", "catch weights", "cw", "weca"),
    WEIGHTS("weights", "stock weights", "sw", "west"),
    MORTALITY("M", "natural mortality", "nm", "natmor"),
    MATURITY("maturity", "maturity", "mo", "matprop", "mat"),
    F_BEFORE("f_before_spawning", "the share of F before spawning", "pf", "fprop"),
    M_BEFORE("m_before_spawning", "the share of M before spawning", "pm", "mprop"),
    SURVEYS("index_values", "surveys", "survey", "fleet", "surveys", "tun", "tuning"),
    /** Landed fractions, weights of landings and discards, starting values and the index file. */
    OTHER("", "", "lf", "lw", "dw", "fo", "fn", "fold", "fnew", "ind", "index");

    /** That of the model file; empty for a file that no VPA needs. */
    final String key;

    final String words;

    /** The ends of its names in SAM and in the Lowestoft programs. */
    @SuppressWarnings("ImmutableEnumChecker")
    final List<String> stems;

    LowestoftKind(String key, String words, String... stems) {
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

        static String base(String file) {
            return file.substring(file.lastIndexOf('/') + 1);
        }

        /** Takes the longest stem that ends the name. */
        static Optional<Name> of(String file) {
            String plain = base(file).toLowerCase(Locale.ROOT).replaceFirst("\\.(dat|txt)$", "");
            return Arrays.stream(values())
                    .flatMap(kind -> kind.stems.stream()
                            .filter(plain::endsWith)
                            .map(stem ->
                                    new Name(file, plain.substring(0, plain.length() - stem.length()), kind, stem)))
                    .max(Comparator.comparingInt(name -> name.stem.length()));
        }
    }

    static LowestoftKind ofKey(String key) {
        return Arrays.stream(values())
                .filter(kind -> kind.key.equals(key))
                .findFirst()
                .orElseThrow();
    }

    /** Empty for a code that stands for no table, as some programs' own do. */
    static Optional<LowestoftKind> ofCode(double code) {
        List<LowestoftKind> coded = List.of(values()).subList(0, 8);
        return IntStream.range(0, coded.size())
                .filter(i -> code == i + 1)
                .mapToObj(coded::get)
                .findFirst();
    }

    /** Warns if a file that is read as this says that it is something else. Takes the set's other tables. */
    void check(Lowestoft.Table table, Function<LowestoftKind, Optional<ByAge>> others) {
        String read = ", but the file is read as " + words + ". Check that it is the right one.";
        if (this == CATCHES && table.layout().value() != 1) {
            table.account()
                    .warn(table.layout().place() + ": the layout "
                            + (int) table.layout().value() + " has no number for each age and year" + read);
        }
        table.code()
                .ifPresent(code -> ofCode(code.value())
                        .filter(said -> said != this && isBorneOut(said, table, others.apply(said)))
                        .ifPresent(said -> table.account()
                                .warn(code.place() + ": the code " + (int) code.value() + " says " + said.words
                                        + read)));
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
