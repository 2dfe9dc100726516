package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.rorqual.internal.model.Table;

/**
 * The findings of {@code assess}, besides those of its fit.
 *
 * @param parts by name, what each of the other commands found. Its tables have that name and a hyphen before their own
 */
public record AssessFindings(List<Check> checks, Map<String, Part> parts) {
    /** Its verdict is "passed", "failed" or "skipped". */
    public record Check(String check, String verdict, String detail) {
        public static final String PASSED = "passed";
        public static final String FAILED = "failed";
        public static final String SKIPPED = "skipped";

        public static Check of(String name, boolean passed, String detail) {
            return new Check(name, passed ? PASSED : FAILED, detail);
        }

        public static Check skipped(String name, String reason) {
            return new Check(name, SKIPPED, reason);
        }
    }

    public record Part(
            String title,
            String command,
            Map<String, Object> settings,
            boolean usable,
            List<String> warnings,
            Map<String, Object> result) {}

    /** Gathers the fit and what follows it. */
    public static final class Gathered {
        private final Findings fit;
        private final List<Check> checks = new ArrayList<>();
        private final Map<String, Part> parts = new LinkedHashMap<>();
        private final List<Table> tables;
        private final List<String> warnings;

        public Gathered(Findings fit) {
            this.fit = fit;
            tables = new ArrayList<>(fit.tables());
            warnings = new ArrayList<>(fit.warnings());
        }

        public void add(Check check) {
            checks.add(check);
        }

        public void add(String name, String title, String command, Map<String, Object> settings, Findings found) {
            parts.put(name, new Part(title, command, settings, found.usable(), found.warnings(), found.body()));
            found.tables()
                    .forEach(table -> tables.add(new Table(name + "-" + table.name(), table.columns(), table.rows())));
            found.warnings().stream()
                    .filter(warning -> !warning.equals(CompareFindings.INCOMPARABLE))
                    // Each refit repeats the fit's own warnings, with other numbers.
                    .filter(warning -> fit.warnings().stream()
                            .map(CompareFindings::kind)
                            .noneMatch(CompareFindings.kind(warning)::endsWith))
                    .forEach(warning -> warnings.add(title + ": " + warning));
        }

        public Findings findings() {
            Map<String, Object> body = new LinkedHashMap<>(fit.body());
            body.putAll(Mapper.tree(new AssessFindings(checks, parts)));
            tables.addFirst(Mapper.table("checks", Check.class, checks));
            return new Findings(body, tables, warnings, fit.usable());
        }
    }

    /** The fit as a result of its own. Takes the whole. */
    public Outcome fit(Outcome whole) {
        Map<String, Object> tree = new LinkedHashMap<>(whole.tree());
        tree.remove("parts");
        tree.putAll(Map.of("command", "fit", "settings", Map.of(), "assumed", List.of()));
        return new Outcome(tree, whole.findings(), whole.voice());
    }

    /** A part as its command would give it, without what the whole says of its input. */
    public Outcome part(String name, Outcome whole) {
        Part part = Objects.requireNonNull(parts.get(name));
        Map<String, Object> tree = Mapper.tree(whole.preamble());
        tree.remove("refitted");
        tree.putAll(Map.of("command", part.command, "settings", part.settings, "assumed", List.of()));
        tree.putAll(part.result);
        List<Table> tables = whole.findings().tables().stream()
                .filter(table ->
                        table.name().startsWith(name + "-") || table.name().equals(Findings.CATCHES))
                .map(table -> new Table(table.name().replaceFirst("^" + name + "-", ""), table.columns(), table.rows()))
                .toList();
        return new Outcome(tree, new Findings(part.result, tables, part.warnings, part.usable), whole.voice());
    }
}
