package org.rorqual.internal.command;

import static org.rorqual.internal.model.InputException.require;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.profile.Profiler;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.views.ProfileView;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.result.ProfileFindings;

/** The likelihood profile of one quantity, or the surface of two. */
public final class ProfileCommand implements Command {
    public static final Option OF = Option.names(
                    "of",
                    "NAME",
                    "A parameter, an output such as total[1968], a ratio a/b, or trend(total[1980:last]).")
            .asRequired();
    public static final Option POINTS = Option.count("points", "N", 21, "Points along each quantity (default: 21).");

    @Override
    public String name() {
        return "profile";
    }

    @Override
    public Help help() {
        return new Help(
                "Profile any quantity, or map the surface of two.",
                "profile data/minke/i-stock.toml --of 'total[1968]'",
                "profile data/minke/i-stock.toml --of M --of MSYR_1plus --points 41");
    }

    @Override
    public List<Option> options() {
        return List.of(OF, POINTS, Level.OPTION);
    }

    @Override
    public void check(Job job) {
        List<String> of = job.arguments().names(OF);
        require(
                !of.isEmpty() && of.size() <= 2 && Set.copyOf(of).size() == of.size(),
                "a profile takes one quantity, or two different ones for a surface");
        int points = job.arguments().count(POINTS);
        int most = of.size() == 1 ? 100_000 : 1000;
        require(points >= 3 && points <= most, "points must be from 3 to " + most + ", not " + points);
        Level.check(job.arguments());
        of.forEach(job.subject().formulation()::profiled);
    }

    @Override
    public boolean holdsDerived(Job job) {
        return job.arguments().names(OF).stream()
                .map(job.subject().formulation()::profiled)
                .anyMatch(quantity -> !(quantity instanceof NamedQuantity.OfParameter));
    }

    @Override
    public long minimisations(Job job) {
        return 4 * Command.perFit(job)
                + Math.powExact(
                        (long) job.arguments().count(POINTS),
                        job.arguments().names(OF).size());
    }

    @Override
    public Findings run(Job job, Function<Layout, Ledger> checkpoint) {
        Fit fitted = job.convergedFit();
        Arguments given = job.arguments();
        var asked = new Profiler.Request(given.names(OF), given.count(POINTS), given.number(Level.OPTION));
        Layout layout = Profiler.layout(fitted);
        Ledger ledger = checkpoint.apply(layout);
        // Stored points cannot be shown beside another fit's estimate.
        ledger.stored().flatMap(stored -> stored.change(layout)).ifPresent(change -> {
            throw new InputException("This folder's points cannot be used, since " + change
                    + ". It is left as it was; choose another, or replace it with " + Message.flag("overwrite"));
        });
        return ProfileFindings.of(Profiler.profile(fitted, asked, job.run(), ledger), asked);
    }

    @Override
    public View view(Outcome result) {
        return new ProfileView(result, result.as(ProfileFindings.class));
    }
}
