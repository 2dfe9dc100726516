package org.rorqual.internal.future.fish;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.fishery.Curve;
import org.rorqual.internal.fishery.CurveFit;
import org.rorqual.internal.fishery.Equilibrium;
import org.rorqual.internal.fishery.FishState;
import org.rorqual.internal.fishery.LifeHistory;
import org.rorqual.internal.fishery.Recruiting;
import org.rorqual.internal.fishery.StockRecruit;
import org.rorqual.internal.future.Amount;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.future.Statistic;
import org.rorqual.internal.future.Value;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.capability.FishDynamics;

/** What the best fit gives advice: its state, its recruitment curve, and the value of every name that an option may use. */
final class AssessedStock {
    final Preparation found = new Preparation();
    final Shoal.Origin origin;

    // What the long run has found so far.
    private final Preparation running = new Preparation();
    private final FishAdvice advice;
    private final Basis basis;
    private final IcesPoints ices;

    AssessedStock(FishAdvice advice, Basis basis) {
        this.advice = advice;
        this.basis = basis;
        ices = new IcesPoints(advice, basis, this::quantity);
        FishDynamics fitted = FishDynamics.of(basis.best());
        InputException.require(fitted.whyNoFuture().isEmpty(), fitted.whyNoFuture());
        LifeHistory life = fitted.lifeHistory();
        var state = new FishState(life.ages(), advice.memory());
        fitted.read(state);
        int[] years = advice.recruiting().years(fitted).toArray();
        InputException.require(
                years.length >= Recruiting.FEWEST_YEARS,
                "recruitment.years has fewer than " + Recruiting.FEWEST_YEARS + " years whose recruits an index sees");
        StockRecruit curve = advice.recruiting().fit(fitted);
        if (!state.isFinite() || !curve.isFinite()) {
            throw new NoResultException("no recruitment curve can be fitted, since a year has no SSB or no recruits;"
                    + " leave it out of recruitment.years");
        }
        advice.biomasses().forEach(amount -> requireBiomass(amount, curve));
        origin = new Shoal.Origin(fitted.firstAge(), life, advice.recruiting(), advice.mostF(), state, curve);
        var equilibrium = new Equilibrium(life, state.selectivity, curve, advice.mostF());
        MsyFindings.report(equilibrium, curve, advice.mostF(), found);
        fitted.referencePoints().forEach(name -> found.put(name, basis.quantity(name)));
        double current = basis.quantity("Fcurrent");
        found.put("YPRcurrent", equilibrium.perRecruit.landed(current));
        found.put("SPRcurrent%", 100 * equilibrium.perRecruit.spawners(current) / equilibrium.perRecruit.spawners(0));
        reportCurve(curve, years);
        found.tables.add(fitted.past());
        found.assumptions.put("recruitment", words(advice.recruiting().only(curve.curve()), years));
        found.assumptions.putAll(fitted.assumptions());
        if (origin.hasProcessError()) {
            found.assumptions.put(
                    "process error",
                    "as fitted in survival, and none in F"
                            + (state.surveyed
                                    ? "; " + (state.lastYear + 1)
                                            + " starts from its estimated numbers, recruits included"
                                    : ""));
        }
        if (!advice.recruiting().mixture().isEmpty()) {
            found.assumptions.put(
                    "curves",
                    "each simulation takes the best of "
                            + Text.some(advice.recruiting().mixture().stream()
                                    .map(each -> each.word)
                                    .toList()) + " for its own resample of the pairs");
        }
        found.addAll(basis.kept(
                Arrays.asList(
                        advice.recruiting(), advice.longRun(), advice.horizon().limit(), advice.mostF()),
                () -> runLong(equilibrium)));
    }

    /** A whale stock's file takes depletions where a fish stock's takes weights. */
    private void requireBiomass(Amount amount, StockRecruit curve) {
        double lowest = Arrays.stream(curve.ssb()).min().orElseThrow();
        InputException.require(
                !(amount.number() > 0 && amount.number() < Math.min(1, lowest / 100)),
                amount.place() + " is " + Text.number(amount.number())
                        + ", which looks like a share of the stock. It must be an SSB, and this stock's lowest is "
                        + Text.number(lowest));
        // Advice sheets give thousands of tonnes, and a limit in those would leave every risk at 0.
        if (amount.number() > 0 && amount.number() < lowest / 100) {
            found.warnings.add(amount.place() + " is " + Text.number(amount.number())
                    + ", under a hundredth of this stock's lowest SSB (" + Text.number(lowest)
                    + "). It must be in the unit of the SSB.");
        }
        InputException.require(
                !amount.name().equals("recruitment.b") || curve.curve() == Curve.HOCKEY_STICK,
                amount.place() + " names 'recruitment.b', which is a biomass only on a hockey stick");
    }

    /** A result of the advice so far, or else a quantity of the fit. */
    double quantity(String name) {
        Value own = found.estimates.getOrDefault(name, running.estimates.get(name));
        if (own != null) {
            return own.value();
        }
        if (advice.byIces() && IcesPoints.BIOMASSES.contains(name)) {
            return ices.biomass(name);
        }
        InputException.require(
                advice.byIces() || !name.startsWith("ices."),
                "'" + name + "' needs " + Message.toml("conventions = \"ices\""));
        InputException.require(
                advice.longRun() != null || !name.startsWith("long."),
                "'" + name + "' needs a table " + Message.section("long_run"));
        try {
            return basis.quantity(name);
        } catch (InputException unknown) {
            String hint = Text.suggestion(name, found.estimates.keySet());
            throw hint.isEmpty() ? unknown : new InputException("there is no quantity '" + name + "'" + hint);
        }
    }

    private void reportCurve(StockRecruit curve, int[] years) {
        found.put("recruitment.a", curve.a());
        found.put("recruitment.b", curve.b());
        found.put("recruitment.sigma", curve.sigma());
        found.put("recruitment.rho", curve.rho());
        found.put("recruitment.AICc", curve.aicc());
        if (curve.bound() != StockRecruit.Bound.NONE) {
            found.warnings.add("The recruitment curve's b is on its "
                    + curve.bound().name().toLowerCase(Locale.ROOT)
                    + " bound: the data do not show where the curve bends. Give recruitment.b, or try another curve.");
        }
        if (Double.isNaN(advice.recruiting().rho()) && CurveFit.isOnBound(curve.rho())) {
            found.warnings.add(
                    "recruitment.rho is on its bound: the residuals drift, and the curve does not describe them.");
        }
        Table data = Table.of("recruitment", "year", "SSB", "recruits", "predicted", "residual");
        for (int i = 0; i < curve.ssb().length; i++) {
            double predicted = curve.recruits(curve.ssb()[i]);
            double residual = curve.residuals()[i];
            data.add(years[i], curve.ssb()[i], predicted * StrictMath.exp(residual), predicted, residual);
        }
        Table line = Table.of("recruitment-curve", "SSB", "recruits");
        double reach = 1.2 * Arrays.stream(curve.ssb()).max().orElseThrow();
        IntStream.rangeClosed(0, 120).forEach(i -> line.add(reach * i / 120, curve.recruits(reach * i / 120)));
        found.tables.addAll(List.of(data, line));
    }

    /** The long run, and what rests on it. Its limit and trigger may name its own results. */
    private Preparation runLong(Equilibrium equilibrium) {
        Value rate = Value.exact(Double.NaN);
        if (advice.longRun() != null && equilibrium.exists()) {
            rate = StochasticMsy.report(
                    origin, advice.longRun(), advice.horizon().limit(), this::quantity, basis, running);
        } else if (advice.longRun() != null) {
            StochasticMsy.withhold(running);
        }
        if (advice.byIces()) {
            ices.report(rate, running);
        }
        return running;
    }

    /** Those of the file, less any at an Fmsy that this stock lacks, which the usual table would otherwise stop at. */
    Map<String, FishOption> options() {
        Map<String, FishOption> options = new LinkedHashMap<>(advice.options());
        if (options.size() > 1
                && advice.byIces()
                && Double.isNaN(quantity(IcesPoints.RATE))
                && options.values().removeIf(option -> option.f().name().equals(IcesPoints.RATE))) {
            found.warnings.add("There is no " + IcesPoints.RATE + ", so the option that would follow it is left out.");
        }
        return options;
    }

    /** Takes the series that the rules record besides the stock's, and whether there are risks to give. */
    Outlook<Shoal> outlook(
            List<Series> more, List<Outlook.Policy<Shoal>> policies, List<Statistic> statistics, boolean judged) {
        Horizon horizon = advice.horizon();
        int first = origin.state().lastYear + 1;
        if (horizon.adviceYear() > first) {
            found.assumptions.put(
                    "intermediate year",
                    advice.intermediate().words(this::quantity) + " in " + first
                            + (horizon.adviceYear() > first + 1 ? "-" + (horizon.adviceYear() - 1) : ""));
        }
        return new Outlook<>(
                horizon,
                new Outlook.Yardstick(
                        Shoal.SSB,
                        Shoal.SSB,
                        judged ? horizon.limit().resolve(this::quantity) : Double.NaN,
                        judged ? horizon.target().resolve(this::quantity) : Double.NaN,
                        advice.byIces()),
                width -> new Shoal(origin, width),
                Stream.concat(origin.series(first, horizon.lastYear()).stream(), more.stream())
                        .toList(),
                policies,
                statistics);
    }

    /** Takes the years that were fitted. */
    private static String words(Recruiting how, int[] years) {
        int first = years[0];
        int last = years[years.length - 1];
        String given = new TreeMap<>(how.given())
                .entrySet().stream()
                        .map(each -> "; " + Text.number(each.getValue()) + " given for " + each.getKey())
                        .collect(Collectors.joining());
        if (how.ofBestFit()) {
            return "resampled from the best fit's of " + first + "-" + last + given;
        }
        return how.curve().word + ", fitted to the recruits of "
                + (years.length > last - first ? "" : years.length + " years in ") + first + "-" + last
                + (how.curve() == Curve.MEAN ? "" : " with a lag of " + how.lag())
                + (Double.isNaN(how.b()) ? "" : ", b given") + "; "
                + (how.resampled() ? "resampled residuals" : "lognormal deviations")
                + (Double.isNaN(how.rho())
                        ? ", rho estimated"
                        : how.rho() == 0 ? "" : ", rho " + Text.number(how.rho()))
                + (how.biasCorrected() ? ", bias corrected" : ", no bias correction")
                + given;
    }
}
