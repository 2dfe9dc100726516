package org.rorqual.internal.result;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;

/** How the replicates of a bootstrap or self-test ended. Replicates are numbered from 1. */
record Tally(List<Row> rows) {
    /** Up to these shares, failures and bounds are counted and listed but not warned of. */
    private static final double MANY_FAILED = 0.005;

    private static final double OFTEN_ON_BOUND = 0.025;

    List<Row> converged() {
        return rows.stream().filter(row -> !row.failed()).toList();
    }

    Map<String, Long> bounds() {
        return rows.stream()
                .filter(row -> !row.bounds().isEmpty())
                .flatMap(row -> Arrays.stream(row.bounds().split(Row.BETWEEN_BOUNDS)))
                .collect(Collectors.groupingBy(name -> name, TreeMap::new, Collectors.counting()));
    }

    Counts counts() {
        List<Counts.Failure> failures = rows.stream()
                .filter(Row::failed)
                .map(row -> new Counts.Failure(row.key() + 1, row.failure()))
                .toList();
        return new Counts(
                rows.size(),
                rows.size() - failures.size(),
                failures.size(),
                (int) rows.stream().filter(row -> !row.bounds().isEmpty()).count(),
                bounds(),
                failures);
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        boolean many = rows.size() - converged().size() > MANY_FAILED * rows.size();
        rows.stream()
                .filter(row -> many && row.failed())
                .collect(Collectors.groupingBy(
                        Row::failure,
                        TreeMap::new,
                        Collectors.mapping(row -> Integer.toString(row.key() + 1), Collectors.toList())))
                .forEach(
                        (reason, numbers) -> warnings.add(
                                numbers.size() + " of " + rows.size()
                                        + " replicates failed and are left out of the summary, because " + reason
                                        + ": number "
                                        + Text.some(numbers)
                                        + ". If they are more than a few in a thousand, the intervals may be too narrow; check them with a profile."));
        List<String> often = bounds().entrySet().stream()
                .filter(entry -> entry.getValue() > OFTEN_ON_BOUND * rows.size())
                .map(entry -> entry.getKey() + " in " + entry.getValue())
                .toList();
        if (!often.isEmpty()) {
            warnings.add("Replicates that ended on a bound, which the summary includes: "
                    + Text.some(often)
                    + " of " + rows.size()
                    + ". Where that is over 2.5%, the bound sets a limit of the interval; check that you believe it.");
        }
        return warnings;
    }

    /** One line per replicate. It is a view, so 100,000 of them take no more memory. */
    Table table(List<String> values) {
        List<String> columns = Stream.concat(
                        Stream.of("replicate", "converged", "failure", "on_bound"), values.stream())
                .toList();
        return new Table("replicates", columns, new AbstractList<>() {
            @Override
            public List<Object> get(int index) {
                Row row = rows.get(index);
                List<Object> cells =
                        new ArrayList<>(List.of(row.key() + 1, !row.failed(), row.failure(), row.bounds()));
                for (int i = 0; i < values.size(); i++) {
                    cells.add(row.failed() ? Double.NaN : row.values()[i]);
                }
                return cells;
            }

            @Override
            public int size() {
                return rows.size();
            }
        });
    }
}
