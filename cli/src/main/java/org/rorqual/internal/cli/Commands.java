package org.rorqual.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rorqual.Assessment;
import org.rorqual.Options;
import org.rorqual.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The analyses as commands. */
final class Commands {
    private static final String LEVEL = "The confidence level (default: 0.95).";

    private Commands() {}

    @Command(
            description = "Fit a model: estimates with standard errors, and the optima that the search found.",
            footer = "  rorqual fit data/minke/i-stock.toml --set ageing_cv=0.066 --out results/fit")
    static final class Fit extends ModelAnalysis {
        @Override
        Result analyse(Assessment assessment, Options options) {
            return assessment.fit(options);
        }
    }

    @Command(
            description = "Profile any quantity, or map the surface of two.",
            footer = {
                "  rorqual profile data/minke/i-stock.toml --of 'total[1968]'",
                "  rorqual profile data/minke/i-stock.toml --of M --of MSYR_1plus --points 41"
            })
    static final class Profile extends ModelAnalysis {
        @Option(
                names = "--of",
                paramLabel = "NAME",
                order = 1,
                required = true,
                description = "A parameter, an output such as total[1968], a ratio a/b, or trend(total[1980:last]).")
        List<String> names = new ArrayList<>();

        @Option(
                names = "--points",
                paramLabel = "N",
                order = 2,
                description = "Points along each quantity (default: 21).")
        int points = 21;

        @Option(names = "--level", paramLabel = "P", order = 3, description = LEVEL)
        double level = 0.95;

        @Override
        Result analyse(Assessment assessment, Options options) {
            return assessment.profile(names, options.withPoints(points).withLevel(level));
        }
    }

    @Command(
            description = "Run the parametric bootstrap.",
            footer = "  rorqual bootstrap data/minke/i-stock.toml -n 10000 --out results/bootstrap")
    static final class Bootstrap extends ReplicateAnalysis {
        @Option(names = "--level", paramLabel = "P", order = 5, description = LEVEL)
        double level = 0.95;

        @Override
        Result analyse(Assessment assessment, Options options) {
            return assessment.bootstrap(replicates, replicateOptions(options).withLevel(level));
        }
    }

    @Command(
            description = "Simulate from the fit, refit, and report bias and the coverage of each kind of interval.",
            footer = "  rorqual selftest data/minke/area-iv.toml -n 200")
    static final class SelfTest extends ReplicateAnalysis {
        @Option(
                names = "--inner",
                paramLabel = "B",
                order = 5,
                description = "Replicates of the bootstrap inside each simulation (default: 100; 0 for none).")
        int inner = 100;

        @Override
        Result analyse(Assessment assessment, Options options) {
            return assessment.selfTest(replicates, replicateOptions(options).withInnerReplicates(inner));
        }
    }

    @Command(
            description = "Refit with the last years peeled away, and report Mohn's rho.",
            footer = "  rorqual retro data/minke/i-stock.toml --peels 5")
    static final class Retro extends ModelAnalysis {
        @Option(names = "--peels", paramLabel = "N", order = 1, description = "The number of peels (default: 5).")
        int peels = 5;

        @Override
        Result analyse(Assessment assessment, Options options) {
            return assessment.retrospective(peels, options);
        }
    }

    @Command(
            description = "Fit the base case and every scenario of the model file, as one table.",
            footer = "  rorqual compare data/minke/i-stock.toml --out results/compare")
    static final class Compare extends ModelAnalysis {
        @Override
        Result analyse(Assessment assessment, Options options) {
            return assessment.compare(options);
        }
    }

    @Command(
            description = "Show what was read, without fitting, and report every problem at once.",
            footer = "  rorqual check data/minke/i-stock.toml")
    static final class Check extends ModelAnalysis {
        @Override
        Result analyse(Assessment assessment, Options options) {
            return assessment.check(options);
        }
    }

    @Command(
            description = "Join the shards of a bootstrap or self-test.",
            footer = "  rorqual merge results/shard-* --out results/all")
    static final class Merge extends Analysis {
        @Parameters(arity = "1..*", paramLabel = "DIR", description = "The --out folder of each shard.")
        List<Path> shards = new ArrayList<>();

        @Override
        Result analyse(Options options) {
            return Assessment.merge(shards, options);
        }
    }
}
