package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Text;

/**
 * Ages or years that share a parameter, as in {@code 3}, {@code "1, 4-6"}, {@code "5+ as old"} or {@code "1993-2005 at 1-2"}.
 *
 * @param members the ages or years; empty for all
 * @param ages those that a group of years is confined to; empty for all
 * @param name groups of one name share their parameter, across fleets too. Empty for one of its own
 */
record Group(List<Integer> members, List<Integer> ages, String name) {
    /** The name of a group that has no parameter. */
    static final String NONE = "none";

    private static final String RUN = "\\d{1,4}(?: *[-:] *\\d{1,4}|\\+)?";
    private static final String RUNS = "all|" + RUN + "(?: *, *" + RUN + ")*+";
    private static final Pattern FORM =
            Pattern.compile("(?<members>" + RUNS + ")(?: +at +(?<ages>" + RUNS + "))?(?: +as +(?<name>[\\w.-]+))?");

    static Group of(int first, int last) {
        return new Group(IntStream.rangeClosed(first, last).boxed().toList(), List.of(), "");
    }

    /** Takes the last member and the last age, which a plus sign runs to. */
    static Optional<Group> parse(Object value, int last, int lastAge) {
        String text = value instanceof Number number ? Text.number(number.doubleValue()) : value.toString();
        Matcher found = FORM.matcher(text.strip().replace('\u2013', '-'));
        if (!found.matches()) {
            return Optional.empty();
        }
        String name = found.group("name") == null ? "" : found.group("name");
        return runs(found.group("members"), last)
                .flatMap(members -> runs(found.group("ages") == null ? "all" : found.group("ages"), lastAge)
                        .map(ages -> new Group(members, ages, name)));
    }

    private static Optional<List<Integer>> runs(String text, int last) {
        Collection<Integer> all = new TreeSet<>();
        for (String run : text.equals("all") ? new String[0] : text.split(",", -1)) {
            String[] ends = run.replace("+", "").split("[-:]", -1);
            int from = Integer.parseInt(ends[0].strip());
            int to = run.contains("+") ? Math.max(from, last) : Integer.parseInt(ends[ends.length - 1].strip());
            if (to < from) {
                return Optional.empty();
            }
            IntStream.rangeClosed(from, to).forEach(all::add);
        }
        return Optional.of(List.copyOf(all));
    }

    /** One group for each, but that the last two share. */
    static List<Group> oldestTwoShared(int first, int last) {
        List<Group> groups = new ArrayList<>();
        IntStream.range(first, last - 1).forEach(age -> groups.add(of(age, age)));
        groups.add(of(Math.max(first, last - 1), last));
        return groups;
    }

    boolean has(int member) {
        return members.isEmpty() || members.contains(member);
    }

    boolean has(int year, int age) {
        return has(year) && (ages.isEmpty() || ages.contains(age));
    }

    /** As a model file has it. */
    Object written() {
        return members.size() == 1 && ages.isEmpty() && name.isEmpty()
                ? (Object) members.getFirst().longValue()
                : (members.isEmpty() ? "all" : Text.runs(members))
                        + (ages.isEmpty() ? "" : " at " + Text.runs(ages))
                        + (name.isEmpty() ? "" : " as " + name);
    }
}
