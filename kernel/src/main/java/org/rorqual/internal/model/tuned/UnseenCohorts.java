package org.rorqual.internal.model.tuned;

import java.util.Arrays;
import java.util.List;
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
 * @param years of all of them
 * @param freeAges the last ages of those whose F is a parameter, which the others are tied to
 * @param recent the latest years of other recruits, whose mean stands in
 */
record UnseenCohorts(int[] years, int[] freeAges, int[] recent) {
    private static final UnseenCohorts NONE = new UnseenCohorts(new int[0], new int[0], new int[0]);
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
        int[] ages = IntStream.range(0, Math.min(top, last + 1))
                .filter(age -> age > 0 || problem.recruitment() == null)
                .filter(age -> free.follows()[age] <= last
                        && IntStream.range(0, top)
                                .filter(other -> free.follows()[other] == free.follows()[age])
                                .noneMatch(seen))
                .toArray();
        int[] recent = IntStream.rangeClosed(0, last)
                .filter(age -> Arrays.binarySearch(ages, age) < 0)
                .limit(RECENT_YEARS)
                .map(age -> last - age)
                .sorted()
                .toArray();
        return ages.length == 0 || recent.length < FEWEST_YEARS
                ? NONE
                : new UnseenCohorts(
                        Arrays.stream(ages).map(age -> last - age).sorted().toArray(),
                        Arrays.stream(ages)
                                .filter(age -> free.follows()[age] == age)
                                .toArray(),
                        recent);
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

    String words(int firstYear) {
        List<String> named = Arrays.stream(years)
                .mapToObj(year -> Integer.toString(firstYear + year))
                .toList();
        return "no index sees the recruits of " + Text.some(named)
                + " at any age. They are held to the geometric mean of the "
                + recent.length + " other years up to " + (firstYear + recent[recent.length - 1])
                + ", with the variance of those, and left out of Fmed and any recruitment curve.";
    }
}
