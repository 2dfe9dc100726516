package org.rorqual.internal.modelfile;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Labels;

/** Gives each series and area of a survey table one name: as {@code surveys.rename} asks, and in its first spelling. */
final class SurveyNames {
    private final Section rename;
    private final Map<String, String> renamed = new HashMap<>();
    private final Map<String, String> spellings = new HashMap<>();
    private final Set<String> met = new HashSet<>();

    SurveyNames(Section surveys) {
        rename = surveys.section("rename");
        rename.keys().stream().filter(rename::has).forEach(name -> renamed.put(lower(name), rename.text(name, name)));
    }

    private static String lower(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    String of(String written) {
        met.add(lower(written));
        String name = renamed.getOrDefault(lower(written), written);
        return spellings.computeIfAbsent(lower(name), _ -> name);
    }

    /** Once the table is read, refuses to rename what it lacks. */
    void finish() {
        rename.keys().stream()
                .filter(name -> rename.has(name) && !met.isEmpty() && !met.contains(lower(name)))
                .forEach(name -> rename.problem(name, "is no series or area of the survey table"));
    }

    Way same(String name, String other) {
        return Way.text("If they are one", rename.dotted(name), other);
    }

    /** The commoner name from which this one differs only by a mark or a slip. Takes the name of every row. */
    static Optional<String> lookalike(String name, List<String> rows) {
        long own = rows.stream().filter(name::equals).count();
        return rows.stream()
                .distinct()
                .sorted()
                .filter(other -> {
                    long count = rows.stream().filter(other::equals).count();
                    return !other.equals(name)
                            && count >= own
                            && (count > 1 || name.length() > other.length())
                            && Labels.alike(name, other, own == 1);
                })
                .findFirst();
    }

    static String list(List<String> names) {
        return "[" + String.join(", ", names.stream().map(Text::quoted).toList()) + "]";
    }
}
