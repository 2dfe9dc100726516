package org.rorqual.internal.command;

import static org.rorqual.internal.model.InputException.require;

import java.util.List;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.resample.SelfTest;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.views.SelfTestView;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.result.SelfTestFindings;

/** Bias, and the coverage of each kind of interval, in data simulated from the fit. */
public final class SelfTestCommand extends ReplicateCommand<SelfTest> {
    public static final Option INNER = Option.count(
            "inner", "B", 100, "Replicates of the bootstrap inside each simulation (default: 100; 0 for none).");

    /** Leaves out the coverage of profiles, which takes a refit for each quantity. No front end offers it. */
    static final Option UNPROFILED = Option.flag("unprofiled", "");

    private static final int REFITS_FOR_PROFILES = 19;

    @Override
    public String name() {
        return "selftest";
    }

    @Override
    public Help help() {
        return new Help(
                "Simulate from the fit, refit, and report bias and the coverage of each kind of interval.",
                "selftest data/minke/area-iv.toml -n 200");
    }

    @Override
    public List<Option> options() {
        return List.of(N, SEED, SEARCH, INNER);
    }

    @Override
    public void check(Job job) {
        int inner = job.arguments().count(INNER);
        require(
                inner >= 0 && inner <= 100_000,
                "the nested bootstrap must have from 0 to 100000 replicates, not " + inner);
        super.check(job);
    }

    @Override
    public boolean holdsDerived(Job job) {
        return true;
    }

    @Override
    public int refitsPerReplicate(Job job) {
        return super.refitsPerReplicate(job)
                + REFITS_FOR_PROFILES
                + job.arguments().count(INNER);
    }

    @Override
    public SelfTest simulations(Job job) {
        Arguments given = job.arguments();
        return new SelfTest(
                job.convergedFit(), given.whole(SEED), given.count(INNER), !given.flag(UNPROFILED), given.flag(SEARCH));
    }

    @Override
    String stage() {
        return "Self-test";
    }

    @Override
    Findings findings(Job job, SelfTest simulations, Layout layout, List<Row> rows) {
        return SelfTestFindings.of(job.convergedFit(), simulations, layout, rows);
    }

    @Override
    public View view(Outcome result) {
        return new SelfTestView(result, result.as(SelfTestFindings.class));
    }
}
