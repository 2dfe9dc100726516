package org.rorqual.internal.model.baleen;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.survey.CorrelatedErrors.Correlation;
import org.rorqual.internal.stock.Abundance;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.IndexSeries;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.stock.YearlyCatch;

/**
 * The settings of BALEEN II.
 *
 * @param endYear null for the last year with any data
 * @param catchability by survey series, its fixed q; a series that is absent here is relative. Null for a model without surveys
 * @param firstDepletion that of the part that density dependence acts on, in the first year
 */
public record BaleenSpecification(
        int firstYear,
        @Nullable Integer endYear,
        Setting mortality,
        Maturity maturity,
        List<FleetUse> fleets,
        boolean cappedBirths,
        Part densityDependence,
        Msy msy,
        List<Integer> capacityYears,
        double beta,
        double mostRatio,
        @Nullable Recruits recruits,
        @Nullable Map<String, Double> catchability,
        Setting cvAdd,
        Setting firstDepletion,
        List<DieOff> dieOffs,
        List<Correlation> correlations)
        implements Specification {
    /** The name of the series of recruits among a stock's indices. */
    public static final String RECRUITS = "recruitment";

    @Override
    public StockModel bind(StockData data, Notes notes, Fits fits) {
        return Baleen.model(BaleenProblem.of(this, data, notes, fits));
    }

    @Override
    public void listCatches(StockData data, Catches catches) {
        fleets.forEach(fleet -> data.fleet(fleet.name)
                .totals(Math.max(firstYear, fleet.firstYear), Math.min(end(data), fleet.lastYear))
                .forEach((year, animals) -> catches.add(year, fleet.name, fleet.scale * animals)));
    }

    /** Later catches stay, since they are no observations and the stock must survive them. */
    @Override
    public Case peel(StockData data, int year, Map<String, Double> estimates) {
        Recruits fewer = recruits == null || recruits.chainedYears == null
                ? recruits
                : new Recruits(
                        recruits.age,
                        recruits.halfWidth,
                        recruits.chainedYears.stream()
                                .filter(own -> own <= year)
                                .toList(),
                        recruits.later);
        return reduced(fewer, data.upTo(year).withFleets(data.fleets()));
    }

    @Override
    public Case without(StockData data, String series) {
        return reduced(
                series.equals(RECRUITS) && data.index(series).isPresent() ? null : recruits, data.without(series));
    }

    /** A die-off that the remaining data cannot estimate is one that their assessor would not have known of. */
    private Case reduced(@Nullable Recruits others, StockData data) {
        List<DieOff> unseen = with(others, dieOffs).unseen(data);
        return new Case(
                with(
                        others,
                        dieOffs.stream()
                                .filter(event -> !unseen.contains(event))
                                .toList()),
                data);
    }

    /** The die-offs whose survival is estimated, although no observation follows them. */
    List<DieOff> unseen(StockData data) {
        int last = lastObserved(data);
        return dieOffs.stream()
                .filter(event ->
                        event.survival.estimated() && event.years.stream().allMatch(year -> year >= last))
                .toList();
    }

    private BaleenSpecification with(@Nullable Recruits others, List<DieOff> events) {
        return new BaleenSpecification(
                firstYear,
                endYear,
                mortality,
                maturity,
                fleets,
                cappedBirths,
                densityDependence,
                msy,
                capacityYears,
                beta,
                mostRatio,
                others,
                catchability,
                cvAdd,
                firstDepletion,
                events,
                correlations);
    }

    /** The observations are M, which only a chained model redraws, then the recruits, then the log estimates over their fixed q. */
    @Override
    public StockData observed(StockData data, double[] observations) {
        List<Integer> years = recruits == null ? List.of() : recruits.years(data);
        Map<Integer, Double> numbers = new TreeMap<>();
        IntStream.range(0, years.size()).forEach(i -> numbers.put(years.get(i), observations[1 + i]));
        List<Abundance> estimates = IntStream.range(0, data.estimates().size())
                .mapToObj(i -> data.estimates()
                        .get(i)
                        .of(fixedQ(data.estimates().get(i).survey().series())
                                * StrictMath.exp(observations[1 + years.size() + i])))
                .toList();
        return data.withEstimates(estimates)
                .withIndices(
                        recruits == null
                                ? List.of()
                                : List.of(IndexSeries.of(RECRUITS, "the simulated recruits", numbers)))
                .withBiology(
                        recruits == null || recruits.chainedYears == null
                                ? data.biology()
                                : Map.of("M", AgeTable.of(firstYear, firstYear, 0, 0, (_, _) -> observations[0])));
    }

    /** The last year of any catch, estimate or recruitment that it takes from some data. */
    public int lastData(StockData data) {
        return fleets.stream()
                .flatMapToInt(fleet -> data.fleet(fleet.name).yearly().stream()
                        .mapToInt(YearlyCatch::year)
                        .filter(fleet::takes))
                .reduce(lastObserved(data), Math::max);
    }

    private int lastObserved(StockData data) {
        return IntStream.concat(
                        data.estimates().stream().mapToInt(Abundance::year),
                        Stream.ofNullable(recruits)
                                .flatMapToInt(own -> own.years(data).stream().mapToInt(year -> year + own.halfWidth)))
                .max()
                .orElse(0);
    }

    /** The last year of the model of some data. */
    public int end(StockData data) {
        return endYear != null ? endYear : Math.clamp(lastData(data), firstYear + 1, firstYear + StockModel.MOST_YEARS);
    }

    public boolean startsDepleted() {
        return firstDepletion.use != Use.CONSTANT || firstDepletion.value < 1;
    }

    double fixedQ(String series) {
        return catchability == null ? 1 : catchability.getOrDefault(series, 1.0);
    }

    /** Multiplies every age by a survival, along with the natural mortality of each of some years. */
    public record DieOff(String name, List<Integer> years, Setting survival) {}

    /**
     * A fleet takes its catches within its years, times a scale, with a share of females among those of unknown sex.
     *
     * @param uncertain whether the scale is a parameter, which a fit holds and a posterior draws
     */
    public record FleetUse(
            String name,
            int firstYear,
            int lastYear,
            Part takenFrom,
            double femaleShare,
            double scale,
            boolean uncertain) {
        public boolean takes(int year) {
            return year >= firstYear && year <= lastYear;
        }
    }

    /**
     * A series of numbers at one age, each summed over {@code halfWidth} years either side.
     *
     * @param chainedYears the years in which another model's fit gives the series, and M; null if the data do
     * @param later the values of a table after the last year that is fitted, which are only shown
     */
    public record Recruits(
            int age, int halfWidth, @Nullable List<Integer> chainedYears, SortedMap<Integer, Double> later) {
        List<Integer> years(StockData data) {
            return data.index(RECRUITS)
                    .map(series -> List.copyOf(series.values().keySet()))
                    .orElse(chainedYears == null ? List.of() : chainedYears);
        }
    }

    /** A part of the stock. */
    public enum Part {
        MATURE("the mature", "MSYR_mature"),
        AGES_1_PLUS("ages 1+", "MSYR_1plus");

        final String label;
        final String msyrName;

        Part(String label, String msyrName) {
            this.label = label;
            this.msyrName = msyrName;
        }

        Part other() {
            return this == MATURE ? AGES_1_PLUS : MATURE;
        }
    }

    /** How a setting enters the model. A held one is a parameter between equal bounds. */
    public enum Use {
        CONSTANT,
        HELD,
        ESTIMATED
    }

    /** A number that may be a parameter. The value of an estimated one is its start. */
    public record Setting(double value, Use use) {
        boolean estimated() {
            return use == Use.ESTIMATED;
        }
    }

    /**
     * The maturity ogive, and how it acts.
     *
     * @param ogive the share mature by age, from calves to the plus group
     * @param byAge whether that share is mature whatever was caught before; if not, maturity is a stage
     */
    public record Maturity(double[] ogive, boolean byAge) {
        /** The logistic ogive: nothing mature below {@code firstAge}, everything in the plus group. */
        public static Maturity logistic(double age50, double age95, int firstAge, int plusGroup, boolean byAge) {
            return new Maturity(
                    IntStream.rangeClosed(0, plusGroup)
                            .mapToDouble(age -> age < firstAge
                                    ? 0
                                    : age == plusGroup
                                            ? 1
                                            : 1 / (1 + StrictMath.pow(19, (age50 - age) / (age95 - age50))))
                            .toArray(),
                    byAge);
        }

        int plusGroup() {
            return ogive.length - 1;
        }
    }

    /**
     * The point of highest yield from one part of the stock.
     *
     * @param level MSYL
     * @param rate a fixed MSYR, or null to estimate it up to {@code mostRate}
     * @param mostBirths the most calves a year for each mature female that MSYR may imply; may be infinite
     */
    public record Msy(Part on, Setting level, @Nullable Double rate, double mostRate, double mostBirths) {}
}
