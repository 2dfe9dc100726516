package org.rorqual.internal.modelfile;

import static org.rorqual.internal.model.statespace.StateSpaceProblem.NONE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.Span;

/** Reads the keys that say which ages or years share a parameter, and gives each {@link Group} a number of its own. */
final class Couplings {
    private static final String EACH = "each";

    private final int firstAge;
    private final int lastAge;
    private final Map<List<String>, Integer> named = new HashMap<>();
    private int next;

    /** The ages that a key is about, and those that it may also name because the data had them before a setting cut them. */
    record Ages(int first, int last, int leastNamed, int mostNamed) {
        Ages(int first, int last) {
            this(first, last, first, last);
        }

        /** The steps from each to the next. */
        Ages steps() {
            return new Ages(first, last - 1, leastNamed, mostNamed - 1);
        }
    }

    Couplings(int firstAge, int lastAge) {
        this.firstAge = firstAge;
        this.lastAge = lastAge;
    }

    int[] none() {
        return IntStream.rangeClosed(firstAge, lastAge).map(_ -> NONE).toArray();
    }

    private int number(String key, Group group) {
        return group.name().equals(Group.NONE)
                ? NONE
                : group.name().isEmpty() ? next++ : named.computeIfAbsent(List.of(key, group.name()), _ -> next++);
    }

    private List<Group> groups(Section section, String key, int least, int most, String expected) {
        List<Group> groups = new ArrayList<>();
        for (Node item : Objects.requireNonNull(section.get(key)).items()) {
            if (item.value().equals(EACH)) {
                IntStream.rangeClosed(least, most).forEach(member -> groups.add(Group.of(member, member)));
                continue;
            }
            Group group = Group.parse(item.value(), most, lastAge).orElse(null);
            if (group == null) {
                section.problem(key, "must be " + expected + ", not " + item.toml());
            } else if (group.members().stream().anyMatch(member -> member < least || member > most)) {
                section.problem(
                        key, "has " + item.toml() + ", and can name only " + least + (most > least ? "-" + most : ""));
            } else {
                groups.add(group);
            }
        }
        return groups;
    }

    /**
     * By the model's ages, each one's number, or NONE.
     *
     * @param usual the groups of a key that is absent. If there are any, the key must name every age too
     * @param optional whether an age may do without the parameter
     */
    int[] byAge(Section section, String key, Ages ages, List<Group> usual, boolean optional) {
        int before = section.problems.count();
        List<Group> groups = section.has(key)
                ? groups(
                        section,
                        key,
                        ages.leastNamed,
                        ages.mostNamed,
                        "\"each\", \"all\" or a list of the ages that share one, as in [1, 2, '3-6']")
                : usual;
        int[] numbers = none();
        int[] times = new int[numbers.length];
        for (Group group : groups) {
            int number = number(key, group);
            if (!group.ages().isEmpty()
                    || (number == NONE
                            && !optional
                            && !agesWhere(ages, group::has).isEmpty())) {
                section.problem(
                        key,
                        "has " + Text.quoted(group.written().toString()) + ", but "
                                + (group.ages().isEmpty() ? "every age needs one" : "it holds in every year"));
            }
            IntStream.rangeClosed(ages.first, ages.last).filter(group::has).forEach(age -> {
                numbers[age - firstAge] = number;
                times[age - firstAge]++;
            });
        }
        List<Integer> twice = agesWhere(ages, age -> times[age - firstAge] > 1);
        List<Integer> lacking = agesWhere(ages, age -> times[age - firstAge] == 0 && !usual.isEmpty());
        if (!twice.isEmpty()) {
            section.problem(key, "names age " + Text.runs(twice) + " more than once");
        } else if (!lacking.isEmpty() && section.problems.count() == before) {
            section.problem(
                    key,
                    "lacks age " + Text.runs(lacking)
                            + (optional ? "; to give it none, add \"" + Text.runs(lacking) + " as none\"" : ""));
        }
        return numbers;
    }

    private static List<Integer> agesWhere(Ages ages, IntPredicate which) {
        return IntStream.rangeClosed(ages.first, ages.last)
                .filter(which)
                .boxed()
                .toList();
    }

    /** By year and age, each cell's number, or NaN. Takes the years that the key may name. */
    AgeTable byYear(Section section, String key, Span years, Ages ages) {
        List<Group> groups = section.has(key)
                ? groups(
                        section,
                        key,
                        years.first(),
                        years.last(),
                        "a list of the years that share one, as in [1993, '1994-1999', '2000-2005 at 1-2']")
                : List.of();
        int[] numbers = groups.stream().mapToInt(group -> number(key, group)).toArray();
        for (Group group : groups) {
            if (group.ages().stream().anyMatch(age -> age < ages.leastNamed || age > ages.mostNamed)) {
                section.problem(
                        key, "has " + Text.quoted(group.written().toString()) + ", but the data lack such an age");
            }
        }
        List<Integer> twice = new ArrayList<>();
        AgeTable table = AgeTable.of(years, new Span(firstAge, lastAge), (year, age) -> {
            int[] own = IntStream.range(0, numbers.length)
                    .filter(g -> groups.get(g).has(year, age))
                    .toArray();
            if (own.length > 1 && !twice.contains(year)) {
                twice.add(year);
            }
            return own.length == 0 || numbers[own[0]] == NONE ? Double.NaN : numbers[own[0]];
        });
        if (!twice.isEmpty()) {
            section.problem(key, "names " + Text.runs(twice) + " more than once at one age");
        }
        return table;
    }
}
