package org.rorqual.internal.analysis.resample;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Ranking;
import org.rorqual.internal.analysis.fit.ScenarioFits.Outcome;
import org.rorqual.internal.analysis.fit.ScenarioFits.Variant;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.StockModel;

/**
 * The formulations that AIC ranks under each truth of a cross-test, by the rules of {@link Ranking}. Those with weights are
 * fitted a second time for it, all at the data weights of the first. Immutable.
 */
public final class AicContest {
    private final CrossDesign design;
    private final Map<Integer, String> obstacles = new HashMap<>();
    private final Map<Integer, Fit> fits = new HashMap<>();
    private final List<List<Integer>> groups = new ArrayList<>();

    /**
     * @param rankable gives a formulation with a likelihood that can be ranked
     * @param penalisedToo whether those with a penalised likelihood take part, by their marginal one
     */
    public AicContest(CrossDesign design, IntFunction<Variant> rankable, boolean penalisedToo, RunControl run) {
        this.design = design;
        Map<Map<String, String>, List<Integer>> byData = new LinkedHashMap<>();
        for (int i = 0; i < design.size(); i++) {
            String obstacle = obstacle(i, penalisedToo);
            if (obstacle.isEmpty()) {
                byData.computeIfAbsent(
                                design.fit(i).formulation().model().facts().likelihood(), _ -> new ArrayList<>())
                        .add(i);
            } else {
                obstacles.put(i, obstacle);
            }
        }
        for (List<Integer> group : byData.values()) {
            if (group.size() > 1) {
                fit(group, rankable, run);
                groups.add(group.stream().filter(fits::containsKey).toList());
            }
        }
    }

    private String obstacle(int formulation, boolean penalisedToo) {
        if (!design.pair(formulation, formulation).tested()) {
            return "it cannot be tested";
        }
        StockModel model = design.fit(formulation).formulation().model();
        if (model.facts().likelihood().isEmpty()) {
            return "its objective is not a likelihood of all its data";
        }
        return penalisedToo || model.jointDensity().equals(model)
                ? ""
                : "its objective is penalised; " + Message.flag("rank") + " fits it by the marginal likelihood too";
    }

    private void fit(List<Integer> group, IntFunction<Variant> rankable, RunControl run) {
        if (design.fit(group.getFirst()).best().weights().length == 0) {
            group.forEach(i -> fits.put(i, design.fit(i)));
            return;
        }
        var ranking = new Ranking(rankable.apply(group.getFirst()), run);
        List<Ranking.Rank> ranks = run.map(
                "Fitting for AIC",
                group.size(),
                run::inner,
                (inner, k) -> k == 0
                        ? ranking.first()
                        : ranking.rank(rankable.apply(group.get(k)), () -> new Variant("", null, ""), inner));
        boolean led = CrossDesign.usable(ranking.first().outcome()).failure().isEmpty();
        for (int k = 0; k < group.size(); k++) {
            Outcome outcome = CrossDesign.usable(ranks.get(k).outcome());
            String reason = ranks.get(k).whyNot().isEmpty()
                    ? outcome.failure()
                    : ranks.get(k).whyNot();
            if (led && reason.isEmpty()) {
                fits.put(group.get(k), Objects.requireNonNull(outcome.fitted()));
            } else {
                obstacles.put(group.get(k), led ? reason : "the marginal fit that sets the weights failed");
            }
        }
    }

    /** The truth with those that compare with it, or else the most that compare with each other. None if they are not two. */
    public List<Integer> entrants(int truth) {
        return groups.stream()
                .filter(group ->
                        !group.isEmpty() && design.pair(truth, group.getFirst()).tested())
                .map(group -> group.stream()
                        .filter(i -> design.pair(truth, i).tested())
                        .toList())
                .filter(group -> group.size() > 1)
                .max(Comparator.comparing((List<Integer> group) -> group.contains(truth))
                        .thenComparingInt(List::size))
                .orElse(List.of());
    }

    /** Why a formulation is no entrant under a truth; empty if it is one. */
    public String whyNot(int truth, int fitted) {
        if (entrants(truth).contains(fitted)) {
            return "";
        }
        return !design.pair(truth, fitted).tested()
                ? "it cannot be tested"
                : obstacles.getOrDefault(
                        fitted,
                        entrants(truth).isEmpty()
                                ? "no other has a likelihood of the same data"
                                : "its likelihood does not compare with those of the ranked formulations");
    }

    /** The fit that an entrant's AIC starts from: its own, unless it has weights. */
    Fit fit(int entrant) {
        return Objects.requireNonNull(fits.get(entrant));
    }
}
