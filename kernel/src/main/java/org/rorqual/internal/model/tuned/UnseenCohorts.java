package org.rorqual.internal.model.tuned;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.tuned.TunedProblem.Free;
import org.rorqual.internal.model.tuned.TunedProblem.Link;
import org.rorqual.internal.model.tuned.TunedProblem.OnRunaway;

/**
 * The cohorts whose last F nothing determines: no index value covers them at any age, and no tie or link of the user's joins
 * them to one that is seen. Each is known by the year of its recruits, counted from the first.
 *
 * @param years of those that are held to the mean
 * @param freeAges their ages in the last year
 * @param recent the latest years of other recruits, whose mean stands in
 * @param arbitrary the years of those that cannot be: several share one F, or there are too few other years
 */
record UnseenCohorts(int[] years, int[] freeAges, int[] recent, int[] arbitrary) {
    private static final UnseenCohorts NONE = new UnseenCohorts(new int[0], new int[0], new int[0], new int[0]);
    private static final int RECENT_YEARS = 10;
    private static final int FEWEST_YEARS = 3;

    static UnseenCohorts of(TunedProblem problem) {
        if (!(problem.lastYear() instanceof Free free)
                || !problem.fitting().safeguards().assumesUnseen()) {
            return NONE;
        }
        int last = problem.years() - 1;
        int top = problem.ages() - 1;
        IntPredicate direct = age -> isIndexed(problem, age) || isLinked(problem, age);
        Link link = problem.fitting().recruitmentLink();
        int linked = link == null ? 0 : link.years();
        boolean anchored = IntStream.range(0, linked).anyMatch(age -> age >= top || direct.test(age));
        IntPredicate seen = age -> direct.test(age) || (anchored && age < linked);
        IntFunction<IntStream> sharing =
                age -> IntStream.range(0, top).filter(other -> free.follows()[other] == free.follows()[age]);
        int[] ages = IntStream.range(0, Math.min(top, last + 1))
                .filter(age -> sharing.apply(age).noneMatch(seen))
                .toArray();
        int[] recent = IntStream.rangeClosed(0, last)
                .filter(age -> Arrays.binarySearch(ages, age) < 0)
                .limit(RECENT_YEARS)
                .map(age -> last - age)
                .sorted()
                .toArray();
        IntPredicate held = age -> sharing.apply(age).count() == 1 && recent.length >= FEWEST_YEARS;
        return new UnseenCohorts(
                Arrays.stream(ages).filter(held).map(age -> last - age).sorted().toArray(),
                Arrays.stream(ages).filter(held).toArray(),
                recent,
                Arrays.stream(ages)
                        .filter(held.negate())
                        .map(age -> last - age)
                        .sorted()
                        .toArray());
    }

    /** Takes a cohort's age in the last year. That before the oldest also sets the oldest's F, and through a plus group all the past. */
    private static boolean isIndexed(TunedProblem problem, int age) {
        int last = problem.years() - 1;
        int top = problem.ages() - 1;
        if (age == top - 1 && (problem.plusGroup() || isIndexed(problem, top))) {
            return true;
        }
        return problem.indices().stream()
                .anyMatch(index -> IntStream.rangeClosed(
                                index.ages().first(), index.ages().last())
                        .anyMatch(a -> {
                            int y = last - age + a;
                            return y >= 0
                                    && y <= last + 1
                                    && index.values()[y] > 0
                                    && index.weight() * index.unit()[a][y] * index.share()[a][y] > 0;
                        }));
    }

    /** By a step of the user's own selectivity link. A given recruitment needs none. */
    private static boolean isLinked(TunedProblem problem, int age) {
        Link link = problem.fitting().selectivityLink();
        int last = problem.years() - 1;
        return (age == 0 && problem.recruitment() != null)
                || (link != null
                        && problem.fitting().safeguards().runaway() != OnRunaway.LINKED
                        && IntStream.range(0, link.years())
                                .anyMatch(back -> age - back >= link.ages().first()
                                        && age - back <= link.ages().last()
                                        && !link.skips(age - back, last - back)));
    }

    boolean has(int year) {
        return Arrays.binarySearch(years, year) >= 0;
    }

    private static String named(int firstYear, int[] some) {
        return "no index sees the recruits of "
                + Text.some(Arrays.stream(some)
                        .mapToObj(year -> Integer.toString(firstYear + year))
                        .toList())
                + " at any age";
    }

    String words(int firstYear) {
        return named(firstYear, years) + ". They are held to the geometric mean of the " + recent.length
                + " other years up to " + (firstYear + recent[recent.length - 1])
                + ", with the variance of those, and left out of Fmed and any recruitment curve.";
    }

    /** Empty if none is. */
    String whyArbitrary(int firstYear) {
        return arbitrary.length == 0
                ? ""
                : named(firstYear, arbitrary)
                        + ", so their numbers are arbitrary and allow no advice. In last_f.tied, tie"
                        + " their ages to one that an index sees"
                        + (recent.length < FEWEST_YEARS ? "." : ", or untie them, which gives each the recent mean.");
    }
}
