package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fit.Estimate;
import org.rorqual.internal.analysis.fit.Fit.Status;
import org.rorqual.internal.analysis.fit.ScenarioFits.Outcome;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;

/** The findings of a retrospective. */
public record RetroFindings(String definition, Map<String, Rho> mohnsRho, List<Peel> peels) {
    private static final String DEFINITION = "Mohn's rho is the mean over the converged peels of (peel - base) / base."
            + " A trajectory is taken in the peel's last year, from both fits."
            + " A peel that is another model, or does not determine the quantity, has no term.";

    public record Rho(double rho, List<Term> terms) {
        /** NaN if the peel to that year has none. */
        public double term(int lastYear) {
            return terms.stream()
                    .filter(each -> each.lastYear == lastYear)
                    .mapToDouble(Term::term)
                    .findFirst()
                    .orElse(Double.NaN);
        }
    }

    public record Term(int lastYear, double peel, double base, double term) {}

    public record Peel(int peel, int lastYear, Fitted fit) {}

    /** Takes the peels, each named by its last year. */
    public static Findings of(Fit base, List<Outcome> peels) {
        var variants = new VariantFindings("peel");
        int lastYear = base.formulation().model().facts().dataYears().getLast();
        List<Peel> fits = new ArrayList<>();
        Stream.concat(Stream.of(new Outcome(Integer.toString(lastYear), base, "")), peels.stream())
                .forEachOrdered(each -> fits.add(new Peel(
                        fits.size(),
                        Integer.parseInt(each.name()),
                        variants.add(each.name(), FitRecord.of(each, true)))));
        Formulation formulation = base.formulation();
        Refitter at = base.refitter();
        Table table = Table.of("mohns-rho", Mapper.columns(Term.class, "name"));
        Map<String, List<Term>> terms = new LinkedHashMap<>();
        List<String> series = formulation.catalog().elements(Role.TRAJECTORY).stream()
                .map(NamedQuantity::name)
                .distinct()
                .toList();
        List<String> scalars = formulation.reported().stream()
                .filter(measure -> formulation.isEstimand(measure)
                        && !measure.name().contains("[")
                        && at.capabilities.asOf(measure.name(), lastYear).isPresent()
                        && base.estimate(measure, at).status() != Status.CONSTANT)
                .map(NamedQuantity::name)
                .toList();
        List<String> warnings = new ArrayList<>(variants.warnings());
        for (Outcome peel : peels) {
            Fit fitted = peel.fitted();
            if (fitted == null || !peel.failure().isEmpty()) {
                continue;
            }
            List<String> departures = fitted.formulation()
                    .model()
                    .facts()
                    .departuresFrom(formulation.model().facts());
            Refitter own = fitted.refitter();
            List<String> lost = new ArrayList<>();
            for (String name : Stream.concat(series.stream(), scalars.stream()).toList()) {
                String element = series.contains(name) ? name + "[" + peel.name() + "]" : name;
                Estimate peeled = estimate(element, fitted, own);
                Estimate full = estimate(
                        at.capabilities
                                .asOf(element, Integer.parseInt(peel.name()))
                                .orElseThrow(),
                        base,
                        at);
                double term = (peeled.value() - full.value()) / full.value();
                boolean counts = Double.isFinite(term)
                        && peeled.status() != Status.UNDETERMINED
                        && full.status() != Status.UNDETERMINED;
                if (!counts) {
                    lost.add(name);
                }
                var found = new Term(
                        Integer.parseInt(peel.name()),
                        peeled.value(),
                        full.value(),
                        counts && departures.isEmpty() ? term : Double.NaN);
                terms.computeIfAbsent(name, _ -> new ArrayList<>()).add(found);
                table.add(Mapper.cells(found, name));
            }
            if (!departures.isEmpty()) {
                warnings.add("The peel to " + peel.name() + " is left out of Mohn's rho: it is another model, in which "
                        + String.join(" and ", departures) + ".");
            } else if (!lost.isEmpty()) {
                warnings.add("The peel to " + peel.name() + " has no term in Mohn's rho for " + Text.some(lost)
                        + ": one of the two fits lacks it or does not determine it, or its base value is 0.");
            }
        }
        Map<String, Rho> rho = new LinkedHashMap<>();
        terms.forEach((name, own) -> rho.put(
                name,
                new Rho(
                        own.stream()
                                .mapToDouble(Term::term)
                                .filter(Double::isFinite)
                                .average()
                                .orElse(Double.NaN),
                        own)));
        return Findings.of(
                new RetroFindings(DEFINITION, rho, fits),
                List.of(
                        variants.table(
                                "peels",
                                List.of("peel", "last_year"),
                                fits.stream().map(Mapper::tree).toList(),
                                List.of()),
                        table,
                        variants.trajectories,
                        FitFindings.series("base-trajectories", base, FitFindings.usual(base))),
                warnings,
                !rho.isEmpty());
    }

    /** NaN where a peel has lost the quantity, as it loses q with its last relative estimate. */
    private static Estimate estimate(String name, Fit fitted, Refitter at) {
        try {
            return fitted.estimate(fitted.formulation().catalog().find(name), at);
        } catch (InputException lost) {
            return new Estimate(name, Double.NaN, Double.NaN, Status.UNDETERMINED);
        }
    }
}
