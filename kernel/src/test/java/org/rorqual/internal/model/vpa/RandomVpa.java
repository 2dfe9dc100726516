package org.rorqual.internal.model.vpa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.vpa.VpaProblem.Fleet;
import org.rorqual.internal.model.vpa.VpaSpecification.Adjustment;
import org.rorqual.internal.model.vpa.VpaSpecification.Decline;
import org.rorqual.internal.model.vpa.VpaSpecification.Knot;
import org.rorqual.internal.model.vpa.VpaSpecification.Line;
import org.rorqual.internal.model.vpa.VpaSpecification.Logistic;
import org.rorqual.internal.model.vpa.VpaSpecification.Mortality;
import org.rorqual.internal.model.vpa.VpaSpecification.Sampling;
import org.rorqual.internal.model.vpa.VpaSpecification.SelectivityForm;
import org.rorqual.internal.model.vpa.VpaSpecification.Steps;
import org.rorqual.internal.model.vpa.VpaSpecification.StockRecruitment;
import org.rorqual.internal.model.vpa.VpaSpecification.Tuning;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.AgePair;
import org.rorqual.internal.stock.Ageing;
import org.rorqual.internal.stock.Ageing.Reader;
import org.rorqual.internal.stock.AgeingError;
import org.rorqual.internal.stock.AgeingSeries;
import org.rorqual.internal.stock.CatchAtAge;
import org.rorqual.internal.stock.Survey;

/** Problems with random data, in which every option is drawn independently of the others. */
public final class RandomVpa {
    private RandomVpa() {}

    private static <T> T pick(RandomGenerator random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static Fleet readBy(Fleet fleet, Ageing ageing) {
        Sampling own = fleet.sampling();
        return new Fleet(
                fleet.name(),
                fleet.catches(),
                fleet.firstYear(),
                fleet.lastYear(),
                own == null
                        ? null
                        : new Sampling(own.firstAge(), own.firstYear(), own.unagedYears(), own.selectivity(), ageing),
                fleet.numbersAged(),
                fleet.samples());
    }

    /** None, the same in all years, or blocks that may be short, exact, or outside the samples. */
    private static Ageing ageing(RandomGenerator random, int first, int maxAge) {
        return random.nextInt(5) == 0
                ? Ageing.EXACT
                : new Ageing(random.ints(pick(random, List.of(1, 2, 5)), first - 2, first + 28)
                        .distinct()
                        .sorted()
                        .mapToObj(year -> new Ageing.Block(
                                year,
                                "",
                                random.nextInt(5) == 0
                                        ? null
                                        : AgeingError.matrix(random.nextDouble(0.03, 0.15), maxAge)))
                        .toList());
    }

    /** Whole, fractional, falling, or rising and falling to a year after the last. */
    private static AdultAge adultAge(RandomGenerator random, int first) {
        return new AdultAge(
                new TreeMap<>(pick(
                        random,
                        List.of(
                                Map.of(0, 5.0),
                                Map.of(0, 4.3),
                                Map.of(first - 2, 8.0, first + 9, 5.0),
                                Map.of(first - 30, 4.0, first + 4, 7.5, first + 40, 4.0)))),
                false);
    }

    /** A joint density, in which each SD that is above zero may be estimated. */
    public static VpaProblem density(RandomGenerator random, int step) {
        return density(random, step, null);
    }

    public static VpaProblem density(RandomGenerator random, int step, RandomGenerator changes) {
        VpaProblem problem = problem(random, step, changes);
        StockRecruitment recruitment = problem.settings().stockRecruitment();
        return problem.asDensity(Stream.of(
                        "recruitment_walk_sd",
                        "sampled_sd",
                        problem.settings().areas().size() > 1
                                        && problem.settings().concentration() != null
                                ? "concentration"
                                : "",
                        problem.settings().cvAdd().value() > 0 ? "cv_add" : "",
                        recruitment != null && recruitment.capacitySd() > 0 ? "capacity_sd" : "")
                .filter(_ -> random.nextInt(3) > 0)
                .collect(Collectors.toSet()));
    }

    /** Takes the block size: 1, or 3. */
    public static VpaProblem problem(RandomGenerator random, int step) {
        return problem(random, step, null);
    }

    /** A second generator draws what changes over time, each fleet's ageing error and the adult age, and leaves the rest alone. */
    public static VpaProblem problem(RandomGenerator random, int step, RandomGenerator changes) {
        int maxAge = pick(random, List.of(15, 21));
        int fitAge = pick(random, List.of(12, maxAge));
        int first = 1950;
        int last = first + random.nextInt(14, 30);
        int groupWidth = pick(random, List.of(1, 3));
        int split = first + 8;
        List<Fleet> fleets = new ArrayList<>();
        for (int f = 0; f < random.nextInt(2, 4); f++) {
            List<AgeGroup> groups = IntStream.range(0, maxAge / groupWidth + 1)
                    .mapToObj(g -> new AgeGroup(g * groupWidth + 1, (g + 1) * groupWidth))
                    .toList();
            double[][] counts = new double[last - first + 1][];
            Arrays.setAll(
                    counts,
                    y -> y % 5 == 3
                            ? new double[groups.size()]
                            : random.doubles(groups.size())
                                    .map(u -> u < 0.1 ? 0 : Math.rint(30 * u * groupWidth))
                                    .toArray());
            SelectivityForm form = pick(
                    random,
                    List.of(
                            new Steps(List.of(), null),
                            new Steps(List.of(6), null),
                            new Steps(List.of(4, 6), new Line(7 + f, 10, 12, "shared", null)),
                            new Logistic(null, null, null),
                            new Logistic(null, null, new Decline(8, null))));
            var sampling = new Sampling(
                    pick(random, List.of(1, 4)),
                    pick(random, List.of(0, first + 2)),
                    Set.of(first + 5),
                    form,
                    Ageing.EXACT);
            // The first two fleets follow each other; a third overlaps both, or is removals only.
            fleets.add(new Fleet(
                    "fleet" + f,
                    List.of(new CatchAtAge("table", first, groups, counts)),
                    f == 1 ? split + 1 : 0,
                    f == 0 ? split : 9999,
                    f == 2 && random.nextBoolean() ? null : sampling,
                    Map.of(first + 6, 40.0, first + 11, 25.0),
                    List.of()));
        }
        List<String> areas = List.of("a", "b", "c").subList(0, random.nextInt(1, 4));
        List<Survey> surveys = new ArrayList<>();
        for (int i = 0; i < 12; i++) {
            surveys.add(new Survey(
                    List.of("absolute", "relative", "other").get(i / 4),
                    areas.get(i % areas.size()),
                    random.nextInt(first, last + 1),
                    random.nextDouble(3000, 9000),
                    random.nextDouble(0.1, 0.4)));
        }
        var mortality = new Mortality(
                pick(
                        random,
                        List.of(
                                List.of(new Knot(1, "M")),
                                List.of(new Knot(1, "M0"), new Knot(10, "M1")),
                                List.of(new Knot(2, "M0"), new Knot(5, "M1"), new Knot(9, "M1"), new Knot(13, "M2")))),
                false,
                Map.of());
        int start = first - pick(random, List.of(0, 4, 20));
        StockRecruitment recruitment = random.nextInt(3) == 0
                ? null
                : new StockRecruitment(
                        start,
                        changes == null ? AdultAge.constant(5) : adultAge(changes, first),
                        2.39,
                        pick(
                                random,
                                List.of(
                                        List.of(start),
                                        List.of(start + 2, first + 6),
                                        List.of(start, first + 6, last + 5))),
                        pick(random, List.of(0.0, 0.05)),
                        0.05,
                        0.3,
                        6);
        boolean expectedCatches = random.nextBoolean();
        Ageing shared = random.nextBoolean()
                ? new Ageing(List.of(new Ageing.Block(0, "", AgeingError.matrix(0.1, maxAge))))
                : Ageing.EXACT;
        fleets.replaceAll(fleet -> readBy(fleet, changes == null ? shared : ageing(changes, first, maxAge)));
        var settings = new VpaSpecification(
                maxAge,
                fitAge,
                step,
                first,
                mortality,
                List.of(),
                new TreeMap<>(),
                expectedCatches,
                random.nextBoolean() ? Map.of("absolute", 0.8) : Map.of("absolute", 1.0, "other", 1.0),
                new Tuning(pick(random, List.of(0.0, 0.2)), null),
                areas,
                random.nextInt(4) == 0 ? null : new Tuning(8, null),
                recruitment,
                null,
                new Adjustment(1930, first - 5, first + 5),
                null);
        return new VpaProblem(settings, last, first, fleets, surveys, List.of(), settings.catchability());
    }

    private static Reader reader(RandomGenerator random, int maxAge, List<String> parameters) {
        var error = new AgeingSeries(pick(random, List.of(0.0, 0.08, -0.05)), maxAge);
        return new Reader(error, random.nextDouble(0.03, 0.2), pick(random, parameters));
    }

    /** Another problem, with any of estimated CVs, biases, animals read twice, Siler's mortality and an adult age by cohort. */
    public static VpaProblem withErrorModel(VpaProblem problem, RandomGenerator random) {
        VpaSpecification old = problem.settings();
        int maxAge = old.maxAge();
        List<String> parameters = Arrays.asList("ageing_cv", "ageing_cv", "ageing_cv.other", null);
        List<Fleet> fleets = problem.fleets().stream()
                .map(fleet -> readBy(
                        fleet,
                        new Ageing(random.ints(pick(random, List.of(1, 1, 3)), 1948, 1978)
                                .distinct()
                                .sorted()
                                .mapToObj(year -> {
                                    Reader reader = reader(random, maxAge, parameters);
                                    return new Ageing.Block(
                                            year,
                                            "",
                                            AgeingError.matrix(reader.cv(), reader.error().bias, 1, maxAge, false),
                                            reader.parameter() == null ? null : reader);
                                })
                                .toList())))
                .toList();
        SortedMap<String, Reader> readTwice = new TreeMap<>();
        List<AgePair> pairs = new ArrayList<>();
        for (String table : List.of("some", "more").subList(0, random.nextInt(3))) {
            readTwice.put(table, reader(random, maxAge, parameters));
            random.ints(30, 0, maxAge + 2)
                    .forEach(age -> pairs.add(
                            new AgePair(table, age, Math.max(0, age + random.nextInt(-2, 3)), random.nextInt(1, 4))));
        }
        Mortality mortality = pick(
                random,
                List.of(
                        old.mortality(),
                        new Mortality(List.of(new Knot(1, "M")), true, Map.of("young_years", 3.0, "old_years", 5.0)),
                        new Mortality(List.of(new Knot(1, "M")), true, Map.of("young_years", 2.0)),
                        new Mortality(List.of(new Knot(1, "M")), true, Map.of())));
        StockRecruitment curve = old.stockRecruitment();
        // The second falls so fast that an older cohort is less adult than a younger.
        var byCohort = new AdultAge(
                new TreeMap<>(pick(random, List.of(Map.of(1940, 8.0, 1985, 4.5), Map.of(1948, 9.0, 1950, 4.0)))), true);
        var settings = new VpaSpecification(
                maxAge,
                old.fitAge(),
                old.step(),
                old.blockYear(),
                mortality,
                old.fleets(),
                readTwice,
                old.expectedCatches(),
                old.catchability(),
                old.cvAdd(),
                old.areas(),
                old.concentration(),
                curve == null
                        ? null
                        : new StockRecruitment(
                                curve.firstYear(),
                                byCohort,
                                curve.compensation(),
                                curve.capacityYears(),
                                curve.capacitySd(),
                                curve.leastSd(),
                                curve.mostSd(),
                                curve.samples()),
                old.recruitmentWalk(),
                old.adjustment(),
                old.density());
        return new VpaProblem(
                settings,
                problem.lastYear(),
                problem.blockYear(),
                fleets,
                problem.surveys(),
                pairs,
                old.catchability());
    }
}
