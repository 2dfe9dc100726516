package example;

import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.rorqual.model.Evaluator;
import org.rorqual.model.Model;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity;

/** Exponential growth, fitted to yearly counts with a known CV. */
public record Growth(List<Double> counts, double cv) implements Model {
    @Override
    public String name() {
        return "growth";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.positive("N0", counts.getFirst()),
                Parameter.real("r", 0).within(-1, 1));
    }

    @Override
    public List<Quantity> quantities() {
        return List.of(Quantity.scalar("latest"));
    }

    @Override
    public int observations() {
        return counts.size();
    }

    @Override
    public Evaluator evaluator() {
        return new Likelihood(counts.stream().mapToDouble(StrictMath::log).toArray(), cv);
    }

    /** Its vectors hold log N0 and r. */
    private static final class Likelihood implements Evaluator {
        private final double[] logCounts;
        private final double cv;
        private final double[] point = new double[2];

        Likelihood(double[] logCounts, double cv) {
            this.logCounts = logCounts;
            this.cv = cv;
        }

        @Override
        public double objective(double[] x, double[] gradient) {
            System.arraycopy(x, 0, point, 0, 2);
            double sum = 0;
            gradient[0] = 0;
            gradient[1] = 0;
            for (int t = 0; t < logCounts.length; t++) {
                double residual = (logCounts[t] - x[0] - x[1] * t) / cv;
                sum += residual * residual / 2;
                gradient[0] -= residual / cv;
                gradient[1] -= residual / cv * t;
            }
            return sum;
        }

        @Override
        public void hessian(double[] x, double[] hessian) {
            System.arraycopy(x, 0, point, 0, 2);
            double n = logCounts.length;
            hessian[0] = n / (cv * cv);
            hessian[1] = hessian[0] * (n - 1) / 2;
            hessian[2] = hessian[1];
            hessian[3] = hessian[1] * (2 * n - 1) / 3;
        }

        @Override
        public double quantity(int index, int element, double weight, double @Nullable [] gradient) {
            int last = logCounts.length - 1;
            double latest = StrictMath.exp(point[0] + point[1] * last);
            if (gradient != null) {
                gradient[0] += weight * latest;
                gradient[1] += weight * latest * last;
            }
            return latest;
        }

        @Override
        public void simulate(RandomGenerator random, double[] observations) {
            for (int t = 0; t < observations.length; t++) {
                observations[t] = point[0] + point[1] * t + cv * random.nextGaussian();
            }
        }

        @Override
        public void observe(double[] observations) {
            System.arraycopy(observations, 0, logCounts, 0, logCounts.length);
        }
    }
}
