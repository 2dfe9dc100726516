package org.rorqual.internal.modelfile;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.statespace.StateSpaceSpecification;
import org.rorqual.internal.stock.StockData;

/** The models that a file can name. A new one is listed here, and nowhere else. */
public enum ModelKind {
    VPA("adapt-vpa", from -> new VpaFile(from.root, from.files, from.choices).read()),
    BALEEN("baleen-ii", from -> new BaleenFile(from.root, from.files, from.fixes, from.threads).read()),
    TANAKA("tanaka", from -> new TanakaFile(from.root, from.files).read()),
    /** Its fits are cheap, and it has many optima. */
    TUNED(
            "tuned-vpa",
            from -> new TunedFile(from.root, from.files, from.threads).read(),
            100,
            "SSB[last]",
            "Fbar[last]",
            "recruits[last]"),
    ASSESSED(AssessedFile.MODEL, from -> new AssessedFile(from.root, from.files).read(), 0),
    STATE_SPACE(
            "state-space",
            from -> new StateSpaceFile(from.root, from.files).read(),
            StateSpaceSpecification.STARTS,
            "SSB[last]",
            "Fbar[last]",
            "recruits[last]"),
    CATCH_LIMIT(CatchLimitFile.MODEL, from -> new CatchLimitFile(from.root, from.files).read(), 0),
    TRIAL_STOCK(TrialStockFile.MODEL, from -> new TrialStockFile(from.root).read(), 0);

    /** What a model's reader reads from. */
    record Source(Section root, TableFiles files, ModelFile.Choices choices, Map<String, Double> fixes, int threads) {}

    /**
     * What it returns.
     *
     * @param understood what `check` says of the files besides the model's own facts
     * @param chained the model whose fit gives this one some of its data
     * @param advice gives what the file asks about the future, or throws why it cannot
     * @param weightDivisors see {@link Reading#weightDivisors}
     */
    record Contents(
            Specification specification,
            StockData data,
            Map<String, String> understood,
            @Nullable Reading chained,
            Supplier<Advice> advice,
            Map<String, Double> weightDivisors) {
        Contents(
                Specification specification,
                StockData data,
                Map<String, String> understood,
                @Nullable Reading chained,
                Supplier<Advice> advice) {
            this(specification, data, understood, chained, advice, Map.of());
        }

        Contents(Specification specification, StockData data) {
            this(specification, data, Map.of(), null);
        }

        /** Of a model without dynamics. */
        Contents(
                Specification specification,
                StockData data,
                Map<String, String> understood,
                @Nullable Reading chained) {
            this(specification, data, understood, chained, NO_DYNAMICS);
        }
    }

    static final Supplier<Advice> NO_DYNAMICS = () -> {
        throw new InputException(
                "this model cannot be projected, since it does not follow the stock from year to year");
    };

    final String word;

    /** 0 for a model that has nothing to fit. */
    final int starts;

    @SuppressWarnings("ImmutableEnumChecker")
    final Function<Source, Contents> reader;

    /** What is always reported, besides the model's own estimates. */
    @SuppressWarnings("ImmutableEnumChecker")
    final List<String> report;

    ModelKind(String word, Function<Source, Contents> reader) {
        this(word, reader, Formulation.DEFAULT_STARTS);
    }

    ModelKind(String word, Function<Source, Contents> reader, int starts, String... report) {
        this.word = word;
        this.reader = reader;
        this.starts = starts;
        this.report = List.of(report);
    }

    static Optional<ModelKind> named(String word) {
        return Arrays.stream(values())
                .filter(kind -> kind.word.equalsIgnoreCase(word.strip()))
                .findFirst();
    }

    public static List<String> words() {
        return Arrays.stream(values()).map(kind -> kind.word).toList();
    }

    /** Those that have a fit, and so a package of their own under {@code model}. */
    public static List<String> fittedWords() {
        return Arrays.stream(values())
                .filter(kind -> kind.starts > 0)
                .map(kind -> kind.word)
                .toList();
    }
}
