package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.sample.Chains;
import org.rorqual.internal.analysis.sample.Sampler;
import org.rorqual.internal.analysis.sample.Unknown;
import org.rorqual.internal.analysis.sample.Unknowns;
import org.rorqual.internal.analysis.sample.Visits;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Prior;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.result.SampleFindings.Summary;
import org.rorqual.model.Parameter;

/** Whether draws can be trusted, and what to try where they cannot. */
record SampleChecks(Chains chains, Map<String, Summary> summary, List<Visits> visits) {
    private static final double DOUBTFUL_RHAT = 1.01;
    private static final double UNCONVERGED_RHAT = 1.05;
    private static final int ENOUGH_PER_CHAIN = 100;

    /** Draws pile up if this outer share of a flat prior holds half as many again of them. */
    private static final double RIM = 0.05;

    /** An optimum with this share of the mass can move a limit of a 95% interval. */
    private static final double REAL_SHARE = 0.02;

    /** With fewer arrivals than this, an optimum's share is uncertain by a third of itself or more. */
    private static final int FEW_ARRIVALS = 10;

    /** An importance sample with a lower effective share than this has not covered the posterior. */
    private static final double RUGGED = 0.02;

    /** Where a backwards prior is folded over, about half of the mass lies on falling stretches. */
    private static final double FOLDED = 0.1;

    long count(int field) {
        return Math.round(Arrays.stream(chains.values(field)).sum());
    }

    long outsideAdmit() {
        return chains.size() - count(Sampler.ADMITTED);
    }

    private DoubleStream column(ToDoubleFunction<Summary> statistic) {
        return summary.values().stream().mapToDouble(statistic).filter(value -> !Double.isNaN(value));
    }

    double highestRhat() {
        return column(Summary::rhat).max().orElse(Double.NaN);
    }

    double leastEss() {
        return DoubleStream.concat(column(Summary::ess), column(Summary::essTail))
                .min()
                .orElse(Double.NaN);
    }

    boolean converged() {
        return chainsAgree() && neglected().isEmpty();
    }

    private boolean chainsAgree() {
        return highestRhat() <= UNCONVERGED_RHAT;
    }

    /** The optima of real mass that the chains seldom came to, or that fall far short of an importance sample's share. */
    private List<Visits> neglected() {
        List<Visits> real = visits.stream()
                .filter(own -> own.share() >= REAL_SHARE || own.expected() >= REAL_SHARE)
                .toList();
        return real.stream()
                .filter(own -> real.size() > 1
                        && (own.arrivals() < FEW_ARRIVALS
                                || (chains.modes().efficiency() >= RUGGED && own.share() < own.expected() / 4)))
                .toList();
    }

    private static String describe(Visits own) {
        return "that at " + Text.number(own.optimum().objective()) + " has " + percent(own.share()) + " of the draws"
                + (Double.isNaN(own.expected()) ? "" : ", where about " + percent(own.expected()) + " was expected,")
                + " from " + own.arrivals() + (own.arrivals() == 1 ? " arrival" : " arrivals");
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }

    private String names(Predicate<Summary> test) {
        return Text.some(summary.entrySet().stream()
                .filter(row -> test.test(row.getValue()))
                .map(Map.Entry::getKey)
                .toList());
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        String of = " of " + chains.size();
        int enough = ENOUGH_PER_CHAIN * chains.request().chains();
        if (Double.isNaN(highestRhat())) {
            warnings.add(
                    "The chains are too short to be checked, or have not moved, so the run has not converged. Raise "
                            + Message.option("draws") + " and " + Message.option("warmup") + ".");
        } else if (highestRhat() > DOUBTFUL_RHAT) {
            warnings.add("R-hat is up to " + String.format(Locale.ROOT, "%.3f", highestRhat()) + ", above 1.01, for "
                    + names(row -> row.rhat() > DOUBTFUL_RHAT)
                    + (chainsAgree()
                            ? ": the chains differ a little, so those summaries are rough. Raise "
                                    + Message.option("draws") + "."
                            : ": the chains disagree, so the run has not converged and its summaries cannot be used. Raise "
                                    + Message.option("warmup") + " and " + Message.option("draws")
                                    + ", and look at the traces for a chain that keeps to one optimum."));
        }
        if (!neglected().isEmpty()) {
            warnings.add("The chains seldom or never cross between the optima, so the run has not converged: "
                    + String.join(
                            "; ",
                            neglected().stream()
                                    .limit(3)
                                    .map(SampleChecks::describe)
                                    .toList())
                    + ". Raise " + Message.option("draws") + ", or rule out an optimum with a prior.");
        }
        if (chains.modes().efficiency() < RUGGED) {
            warnings.add(
                    "The posterior is too rugged for the jumps between its modes to work well, so the draws may miss some and"
                            + " the summaries are rough. Compare other seeds, and narrow the priors if the fit warns of extreme dynamics.");
        }
        if (leastEss() < enough && converged()) {
            warnings.add("The draws are worth fewer than " + enough + " independent ones for "
                    + names(row -> row.ess() < enough || row.essTail() < enough)
                    + ", so those limits are rough. Raise " + Message.option("draws") + ".");
        }
        if (count(Sampler.DIVERGENT) > 0) {
            warnings.add(count(Sampler.DIVERGENT) + of
                    + " transitions diverged, so the draws may miss a narrow part of the posterior"
                    + (count(Sampler.DIVERGENT) < 0.005 * chains.size() && visits.size() == 1
                            ? ", although so few seldom matter"
                            : "")
                    + ". Try "
                    + (chains.request().acceptance() < 0.99
                            ? Message.option("accept", 0.99)
                            : Message.option("accept") + " nearer 1")
                    + ", or narrower priors on what the data do not determine.");
        }
        if (count(Sampler.SATURATED) > 0) {
            warnings.add(count(Sampler.SATURATED) + of
                    + " trajectories were cut off at the greatest depth. That slows the mixing but does not bias it. Raise "
                    + Message.option("warmup") + " or " + Message.option("depth") + ".");
        }
        if (outsideAdmit() > 0) {
            warnings.add(
                    outsideAdmit() + of + " draws lie outside what " + Message.MODEL_FILE
                            + " admits. They are kept, since only priors limit a posterior; the table of transitions marks them.");
        }
        chains.unknowns().all.stream().filter(Unknown::given).forEach(unknown -> {
            Parameter parameter = unknown.parameter();
            pileUp(
                    unknown.name(),
                    Objects.requireNonNull(unknown.prior()),
                    unknown.lower() > parameter.lower(),
                    unknown.upper() < parameter.upper(),
                    warnings);
        });
        List<String> vague = chains.unknowns().all.stream()
                .filter(this::followsItsBounds)
                .map(Unknown::name)
                .toList();
        if (!vague.isEmpty()) {
            warnings.add(
                    "The data say little about " + Text.some(vague)
                            + ", whose draws spread over most of what their bounds allow. With no prior given, those bounds shape the answer. Give each a prior that you believe, or fix it.");
        }
        Unknowns.Backwards backwards = chains.unknowns().backwards;
        if (backwards != null) {
            pileUp(backwards.quantity().name(), backwards.prior(), true, true, warnings);
            if (chains.modes().foldedShare() > FOLDED) {
                warnings.add(
                        "In about " + percent(chains.modes().foldedShare()) + " of the posterior, "
                                + backwards.quantity().name()
                                + " falls as K1 rises, since the stock overshoots or oscillates. Its prior then counts once for each K1 that gives"
                                + " the same total, which draws the posterior towards those dynamics. Compare with a prior on K1.");
            }
        }
        return warnings;
    }

    private boolean followsItsBounds(Unknown unknown) {
        double range = unknown.parameter().toNatural(unknown.upper())
                - unknown.parameter().toNatural(unknown.lower());
        Summary row = summary.get(unknown.name());
        return !unknown.given() && unknown.prior() != null && row != null && row.upper() - row.lower() > range / 2;
    }

    /** Takes whether each limit is the prior's own, and not just the parameter's bound. */
    private void pileUp(String name, Prior prior, boolean ownLower, boolean ownUpper, List<String> warnings) {
        int column =
                chains.reported().stream().map(NamedQuantity::name).toList().indexOf(name);
        double[] positions = Arrays.stream(chains.values(Sampler.FIELDS + column))
                .map(prior::position)
                .toArray();
        for (boolean upper : new boolean[] {false, true}) {
            double share = Arrays.stream(positions)
                            .filter(position -> (upper ? 1 - position : position) < RIM)
                            .count()
                    / (double) positions.length;
            if (prior.form().isFlat() && (upper ? ownUpper : ownLower) && share > 1.5 * RIM) {
                warnings.add(
                        "The draws of " + name + " pile up against its prior's " + (upper ? "upper" : "lower")
                                + " limit, "
                                + Text.number(upper ? prior.most() : prior.least()) + ": " + Math.round(100 * share)
                                + "% lie in the last 5% of its range. That limit shapes the answer; widen it unless you believe it.");
            }
        }
    }
}
