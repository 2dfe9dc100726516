package org.rorqual.internal.report.views;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.TextTable;
import org.rorqual.internal.result.AssessFindings;
import org.rorqual.internal.result.AssessFindings.Check;
import org.rorqual.internal.result.Outcome;

/**
 * Shows an assessment: what passed and what did not, and then each part as its own command shows it.
 *
 * @param views gives the view of a part
 */
public record AssessView(Outcome result, AssessFindings found, Function<Outcome, View> views) implements View {
    @Override
    public void summarise(Digest digest) {
        digest.say(Stream.of(Check.PASSED, Check.FAILED, Check.SKIPPED)
                .map(verdict -> found.checks().stream()
                                .filter(check -> check.verdict().equals(verdict))
                                .count() + " " + verdict)
                .collect(Collectors.joining(", ", "Of " + found.checks().size() + " checks: ", ".")));
        digest.show(new TextTable<>(found.checks())
                .add("", Check::check)
                .add("", check -> check.verdict().equals(Check.FAILED) ? Digest.FAILED : check.verdict())
                .add("", Check::detail)
                .under("Checks"));
    }

    @Override
    public List<Figure> figures() {
        return List.of();
    }

    @Override
    public List<Chapter> chapters() {
        Outcome fit = found.fit(result);
        List<Chapter> chapters = new ArrayList<>(List.of(new Chapter("Fit", "", true, fit, views.apply(fit))));
        found.parts().forEach((name, part) -> {
            Outcome own = found.part(name, result);
            chapters.add(new Chapter(part.title(), name + "-", part.command().equals("advise"), own, views.apply(own)));
        });
        return chapters;
    }
}
