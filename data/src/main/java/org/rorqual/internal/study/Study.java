package org.rorqual.internal.study;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.resample.ChainedFit;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Estimates;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.SourceModel;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.Specification.Case;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.modelfile.Reading;
import org.rorqual.internal.table.Account;

/** A model file's settings bound to its data. The same settings can be bound to other data without reading again. Thread-safe. */
public final class Study {
    private final Reading reading;
    private final @Nullable Fit source;
    private final Formulation formulation;
    private final List<Doubt> doubts;
    private final Map<String, String> understood;

    private Study(Reading reading, RunControl run) {
        this.reading = reading;
        source = reading.chained().map(chained -> fitSource(chained, run)).orElse(null);
        Reading.Bound bound = bound(reading.asRead());
        formulation = bound.formulation();
        doubts = bound.doubts();
        understood = reading.understood(formulation.model());
    }

    /** Throws an {@link InputException} with every problem that the file and its tables have. */
    public static Study of(ModelFile file, Choices choices, RunControl run) {
        return new Study(file.read(choices, run.threads()), run);
    }

    /** The file as it stands, on one thread. */
    public static Study of(ModelFile file) {
        return of(file, Choices.NONE, RunControl.quiet(1));
    }

    private static Fit fitSource(Reading chained, RunControl run) {
        Fit fit = Fitter.fit(new Study(chained, run).formulation, run);
        if (!fit.best().converged()) {
            throw new NoResultException("the source model " + chained.name() + " did not converge: " + fit.reason());
        }
        return fit;
    }

    /** See {@link Reading#uses}. */
    Map<String, String> uses() {
        return reading.uses(formulation);
    }

    public Formulation formulation() {
        return formulation;
    }

    /** What was in doubt in its input, and ended this way. */
    public List<String> doubts(Doubt.End end) {
        return Doubt.texts(doubts, end);
    }

    /** See {@link Reading#hasKey}. */
    public boolean hasKey(String key) {
        return reading.hasKey(key);
    }

    /** Its settings and its data. */
    public Case asRead() {
        return reading.asRead();
    }

    /** What `check` says of the file besides the model's own facts. */
    public Map<String, String> understood() {
        return understood;
    }

    /** See {@link Reading#advice}. */
    public Advice advice() {
        return reading.advice();
    }

    public boolean hasOptions() {
        return reading.hasOptions();
    }

    /** See {@link Reading#adviceConflicts}. */
    public List<String> adviceConflicts() {
        return reading.adviceConflicts();
    }

    /** See {@link Reading#weightDivisors}. */
    public Map<String, Double> weightDivisors() {
        return reading.weightDivisors();
    }

    /** See {@link Reading#units}. */
    public Map<String, String> units() {
        return reading.units();
    }

    /** See {@link Reading#setting}. */
    public Optional<Object> setting(List<String> path) {
        return reading.setting(path);
    }

    /** What became of each part of each table. */
    public List<Account.Item> items() {
        return reading.items();
    }

    /**
     * The same wishes, of other data or settings.
     *
     * @throws InputException if those do not go together
     */
    public Formulation bind(Case other) {
        return bound(other).formulation();
    }

    /** The formulation of a retrospective's peel that ends in a year. Takes the estimates from all the data. */
    public Formulation peel(int year, Map<String, Double> estimates) {
        return bind(asRead().specification().peel(asRead().data(), year, estimates));
    }

    /** The names of the indices, surveys or series of estimates that can be left out. */
    public List<String> series() {
        return asRead().specification().series(asRead().data());
    }

    /** By name, the surveys that have an index for each of several ages, with those indices. */
    public Map<String, List<String>> wholeSurveys() {
        List<String> series = series();
        Map<String, List<String>> surveys = series.stream()
                .filter(_ -> asRead().data().fish().isPresent())
                .collect(Collectors.groupingBy(
                        name -> name.replaceFirst("-\\d+$", ""), LinkedHashMap::new, Collectors.toList()));
        surveys.entrySet().removeIf(survey -> survey.getValue().size() < 2 || series.contains(survey.getKey()));
        return surveys;
    }

    /** The whole surveys, after the series that belong to none. */
    public List<String> surveys() {
        Map<String, List<String>> whole = wholeSurveys();
        return Stream.concat(
                        series().stream().filter(name -> whole.values().stream().noneMatch(own -> own.contains(name))),
                        whole.keySet().stream())
                .toList();
    }

    /** The formulation without one index, whole survey or series of estimates. */
    public Formulation without(String name) {
        Case rest = asRead();
        for (String series : wholeSurveys().getOrDefault(name, List.of(name))) {
            rest = rest.specification().without(rest.data(), series);
        }
        return bind(rest);
    }

    private Reading.Bound bound(Case given) {
        return reading.formulation(notes -> given.specification().bind(given.data(), notes, fits(notes)));
    }

    private Specification.Fits fits(Specification.Notes notes) {
        return new Specification.Fits() {
            @Override
            public Estimates of(StockModel form) {
                return Fitter.estimates(form);
            }

            @Override
            public SourceModel source(int age, int halfWidth, List<Integer> years) {
                Fit fitted = Objects.requireNonNull(source, "only a chained model has a source");
                try {
                    return new ChainedFit(fitted, age, halfWidth, years);
                } catch (InputException lacking) {
                    throw new InputException(notes.place("recruitment", "from_model")
                            + " needs a constant M and single ages in every year of the series, but "
                            + lacking.template());
                }
            }
        };
    }
}
