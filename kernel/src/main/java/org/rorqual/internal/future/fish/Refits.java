package org.rorqual.internal.future.fish;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.rorqual.internal.fishery.FishState;
import org.rorqual.internal.future.Assessor;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.model.Heap;
import org.rorqual.internal.model.capability.FishDynamics;
import org.rorqual.internal.model.capability.Reassessment;
import org.rorqual.internal.model.capability.Reassessment.Running;

/** One simulation's assessments in turn, each started from the last that converged. A workspace for each length of data is kept. */
final class Refits implements Assessments {
    /**
     * What all threads share.
     *
     * @param ahead how many years after an assessment's last catch have been observed by then
     * @param kept by index and year after the recorded catches, whether a recorded value stays, as it does if the fit used it
     * @param fits by year after those catches. A thread's options take turns with them
     */
    private record Plan(FishState recorded, List<Running> surveys, int ahead, boolean[][] kept, Fits fits) {}

    /**
     * The longer models, which all threads share, and each thread's fits of them. A grid has these for every cell, so the models are
     * kept only if there is room, and the fits only while a loop holds them.
     */
    private static final class Fits {
        private final Supplier<List<Supplier<Assessor.Refit>>> binder;
        private final ThreadLocal<Reference<List<Assessor.Refit>>> own =
                ThreadLocal.withInitial(() -> new WeakReference<>(null));
        private final Optional<List<Supplier<Assessor.Refit>>> bound;

        Fits(Supplier<List<Supplier<Assessor.Refit>>> binder) {
            this.binder = binder;
            bound = Optional.of(binder.get()).filter(_ -> Heap.isRoomy());
        }

        private synchronized List<Supplier<Assessor.Refit>> models() {
            return bound.orElseGet(binder);
        }

        List<Assessor.Refit> get() {
            List<Assessor.Refit> fits = Objects.requireNonNullElseGet(
                    own.get().get(), () -> models().stream().map(Supplier::get).toList());
            own.set(new WeakReference<>(fits));
            return fits;
        }
    }

    private final Plan plan;
    private final Monitoring monitoring;
    private final List<Assessor.Refit> fits;
    private final double[] start;
    private double[] solution;

    private Refits(Plan plan, Monitoring monitoring) {
        this.plan = plan;
        this.monitoring = monitoring;
        fits = plan.fits.get();
        start = fits.isEmpty() ? new double[0] : fits.getFirst().start();
        solution = start;
    }

    /** Binds the longer data once, for all threads. Takes the assessor's fit of the recorded data. */
    static Function<Monitoring, Assessments> of(
            Assessor assessor, FishState recorded, List<Running> surveys, Horizon horizon) {
        Reassessment first = Reassessment.of(assessor.basis().best());
        int ahead = horizon.adviceYear() - recorded.lastYear - 1;
        var fits = new Fits(() -> IntStream.range(recorded.lastYear + 1, horizon.lastYear() - ahead)
                .mapToObj(year -> assessor.refits(first.lengthened(assessor.recorded(), year, year + ahead, surveys)))
                .toList());
        boolean[][] kept = new boolean[surveys.size()][horizon.lastYear() - recorded.lastYear];
        for (int i = 0; i < kept.length; i++) {
            for (int after = 0; after < kept[i].length; after++) {
                kept[i][after] = first.fits(surveys.get(i).name(), recorded.lastYear + 1 + after);
            }
        }
        var plan = new Plan(recorded, surveys, ahead, kept, fits);
        return monitoring -> new Refits(plan, monitoring);
    }

    @Override
    public boolean assess(int year, FishState state) {
        int first = plan.recorded.lastYear + 1;
        if (year < first) {
            solution = start;
            state.copy(plan.recorded);
            return true;
        }
        Assessor.Refit fit = fits.get(year - first);
        Reassessment model = Reassessment.of(fit.workspace());
        for (int y = first; y <= year + plan.ahead; y++) {
            if (y <= year) {
                model.replaceCatch(y, monitoring.seen(y).catches());
            }
            for (int i = 0; i < plan.kept.length; i++) {
                if (!plan.kept[i][y - first]) {
                    model.replaceIndex(
                            plan.surveys.get(i).name(), y, monitoring.seen(y).logIndices()[i]);
                }
            }
        }
        model.replaced();
        double[] found = fit.from(solution);
        if (found == null) {
            return false;
        }
        FishDynamics.of(fit.workspace()).read(state);
        solution = state.isFinite() ? found : solution;
        return state.isFinite();
    }
}
