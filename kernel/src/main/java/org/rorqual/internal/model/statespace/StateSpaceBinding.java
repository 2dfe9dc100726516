package org.rorqual.internal.model.statespace;

import static org.rorqual.internal.model.statespace.StateSpaceProblem.NONE;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fishery.Biology;
import org.rorqual.internal.fishery.Fishery;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Specification.Notes;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.capability.LabelledData.Datum;
import org.rorqual.internal.model.capability.LabelledData.Kind;
import org.rorqual.internal.model.fish.RecentYears;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Fleet;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Measure;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Numbers;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Observation;
import org.rorqual.internal.model.statespace.StateSpaceSpecification.FleetUse;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.Span;

/** Finds the observations that some settings take from a stock, and the years that those span. */
final class StateSpaceBinding {
    /** Two steps of each process, beyond the first year's free states. */
    static final int FEWEST_YEARS = 3;

    /** The catch, and the surveys that have an observation. */
    final List<FleetUse> fleets = new ArrayList<>();

    /** With calendar years, in the order of a simulated data set. */
    final List<Observation> observations = new ArrayList<>();

    final Span years;

    private final StateSpaceSpecification settings;
    private final FishStock stock;
    private final int firstAge;

    StateSpaceBinding(StateSpaceSpecification settings, FishStock stock) {
        this.settings = settings;
        this.stock = stock;
        firstAge = stock.ages().first();
        fleets.add(settings.fleets().getFirst());
        take(
                fleets.getFirst(),
                0,
                stock.years(),
                (year, age) -> isFished(age) ? stock.catches().at(year, age) : 0);
        for (FleetUse use : settings.fleets().subList(1, settings.fleets().size())) {
            int before = observations.size();
            stock.surveys().stream()
                    .filter(survey -> survey.name().equals(use.fleet().name()))
                    .forEach(survey -> take(use, fleets.size(), survey.years(), survey::at));
            if (observations.size() > before) {
                fleets.add(use);
            }
        }
        observations.sort(Comparator.comparingInt(Observation::year));
        years = observations.stream()
                .map(each -> new Span(each.year(), each.year()))
                .reduce(new Span(1, 0), Span::with);
    }

    private boolean isFished(int age) {
        return settings.fishing().state()[age - firstAge] != NONE;
    }

    private void take(FleetUse use, int fleet, Span rows, AgeTable.Cells values) {
        for (int year = rows.first(); year <= rows.last(); year++) {
            for (int a = use.fleet().firstAge(); a <= use.fleet().lastAge(); a++) {
                int age = firstAge + a;
                double value = values.at(year, age);
                if (value > 0) {
                    observations.add(new Observation(
                            year,
                            fleet,
                            a,
                            value,
                            use.weights().at(year, age),
                            key(use.extraSdKeys().at(year, age)),
                            key(use.scaleKeys().at(year, age))));
                }
            }
        }
    }

    private static int key(double cell) {
        return Double.isNaN(cell) ? NONE : (int) cell;
    }

    String nameOf(Observation observation) {
        return fleets.get(observation.fleet()).fleet().name();
    }

    /** That of a fleet's last observation; 0 if it has none. */
    int lastYear(String fleet) {
        return observations.stream()
                .filter(each -> nameOf(each).equals(fleet))
                .mapToInt(Observation::year)
                .max()
                .orElse(0);
    }

    /** Refuses what cannot be fitted, and says which catches are no observations. */
    void judge(Notes notes) {
        List<Observation> catches =
                observations.stream().filter(each -> each.fleet() == 0).toList();
        long caughtYears =
                catches.stream().mapToInt(Observation::year).distinct().count();
        InputException.require(
                caughtYears >= FEWEST_YEARS,
                stock.source() + ": a state-space model needs catches above 0 in at least " + FEWEST_YEARS
                        + " years, and its fished ages have them in " + caughtYears);
        int[] state = settings.fishing().state();
        List<Integer> unseen = IntStream.range(0, state.length)
                .filter(a -> state[a] != NONE && catches.stream().noneMatch(each -> state[each.age()] == state[a]))
                .mapToObj(a -> firstAge + a)
                .toList();
        if (!unseen.isEmpty()) {
            notes.problem(stock.source() + ": age " + Text.runs(unseen) + " has no catch above 0, so nothing says"
                    + " what its F is. In process.f_ages, let it share another age's F, or make it unfished with "
                    + Message.toml(Text.quoted(Text.runs(unseen) + " as none")));
        }
        fleets.forEach(use -> requireCatchWeights(use.fleet(), notes));
        notes.stopAtProblems();
        if (fleets.size() == 1) {
            notes.warn("No survey is fitted. The last years' F and numbers then rest on the random walks alone, so a"
                    + " change in F can pass for one in the stock, and the limits do not show that.");
        }
        note(
                notes,
                "are zero or missing, and so no observations",
                (year, age) -> isFished(age) && !(stock.catches().at(year, age) > 0) ? 1 : 0);
        note(
                notes,
                "are left out, since those ages are unfished",
                (year, age) -> isFished(age) ? 0 : stock.catches().at(year, age));
    }

    /** A year without catches at age may lack their weights too. */
    private void requireCatchWeights(Fleet fleet, Notes notes) {
        if (fleet.measure() != Measure.CATCH_WEIGHT && fleet.measure() != Measure.FISHABLE_BIOMASS) {
            return;
        }
        double[][] weights = Biology.of(stock, years).catchWeight();
        List<Integer> lacking = observations.stream()
                .filter(each -> nameOf(each).equals(fleet.name()))
                .map(Observation::year)
                .filter(year -> stock.ages().stream()
                        .noneMatch(age -> isFished(age) && weights[age - firstAge][year - years.first()] > 0))
                .toList();
        if (!lacking.isEmpty()) {
            notes.problem(stock.source() + ": " + fleet.name()
                    + " is measured in the catch's weights, which are zero or missing in "
                    + Text.runs(lacking) + ". Give them, or take them from the nearest years with "
                    + Message.toml("missing_weight = \"fill\""));
        }
    }

    /** Takes a table that is above 0 where the words hold. */
    private void note(Notes notes, String words, AgeTable.Cells where) {
        var inYears = new TreeSet<Integer>();
        var atAges = new TreeSet<Integer>();
        int count = 0;
        for (int year = stock.years().first(); year <= stock.years().last(); year++) {
            for (int age = firstAge; age <= stock.ages().last(); age++) {
                if (where.at(year, age) > 0) {
                    inYears.add(year);
                    atAges.add(age);
                    count++;
                }
            }
        }
        if (count > 0) {
            notes.raise(Doubt.assumed(stock.source() + ": " + count + " of the catches of " + Text.runs(inYears)
                    + " at age " + Text.runs(atAges) + " " + words + "."));
        }
    }

    /** The catches as every fish model labels them, and each value of a survey under the name of its index. */
    List<Datum> labelled() {
        List<Datum> data = new ArrayList<>();
        for (Observation own : observations) {
            int age = firstAge + own.age();
            data.add(
                    own.fleet() == 0
                            ? Datum.ofCatch(
                                    data.size(),
                                    Kind.AMOUNT,
                                    own.year(),
                                    age,
                                    stock.plusGroup() && age == stock.ages().last(),
                                    own.value())
                            : Datum.of(
                                    data.size(),
                                    Kind.AMOUNT,
                                    "the index " + indexOf(nameOf(own), own.age()),
                                    own.year(),
                                    own.value()));
        }
        return data;
    }

    /** Takes an age from 0. */
    String indexOf(String survey, int age) {
        return stock.surveys().stream()
                .filter(own -> own.name().equals(survey))
                .flatMap(own -> own.columns().stream())
                .filter(column -> column.ages().has(firstAge + age))
                .findFirst()
                .orElseThrow()
                .index()
                .name();
    }

    StateSpaceProblem problem(Notes notes) {
        StateSpaceSpecification.Survival survival = settings.survival();
        int upToLastCatch = lastYear(StateSpaceSpecification.CATCH) - years.first() + 1;
        return new StateSpaceProblem(
                new Fishery(
                        years.first(),
                        firstAge,
                        upToLastCatch,
                        Biology.of(stock, years),
                        stock.plusGroup(),
                        settings.fbar(),
                        new RecentYears(upToLastCatch, notes).of(settings.reference())),
                years.count(),
                settings.mScale(),
                settings.fishing(),
                new Numbers(
                        survival.sdKey(),
                        survival.curve(),
                        years.stream()
                                .map(year -> (int) survival.periodEnds().stream()
                                        .filter(end -> end < year)
                                        .count())
                                .toArray()),
                fleets.stream().map(this::withAgeing).toList(),
                observations.stream()
                        .map(each -> new Observation(
                                each.year() - years.first(),
                                each.fleet(),
                                each.age(),
                                each.value(),
                                each.weight(),
                                each.extraSdKey(),
                                each.scaleKey()))
                        .toList(),
                settings.redrawsStates());
    }

    private Fleet withAgeing(FleetUse use) {
        List<double @Nullable [][]> matrices = new ArrayList<>();
        if (!use.ageing().exact()) {
            years.stream().forEach(year -> matrices.add(use.ageing().in(year).matrix()));
        }
        Fleet own = use.fleet();
        return new Fleet(
                own.name(),
                own.measure(),
                own.timing(),
                own.firstAge(),
                own.lastAge(),
                own.plusGroup(),
                own.keys(),
                own.errors(),
                own.knownVariances(),
                matrices);
    }
}
