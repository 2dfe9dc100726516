package org.rorqual.internal.model.capability;

/** Constants of the objective, such as overdispersion, that a fit iterates to a fixed point. */
public interface Weights {
    /** The empty list of weights, which refuses those of another model. */
    Weights NONE = new Weights() {
        @Override
        public double[] values() {
            return new double[0];
        }

        @Override
        public void set(double[] values) {
            if (values.length > 0) {
                throw new IllegalArgumentException("this model has no weights");
            }
        }

        @Override
        public double update() {
            return 0;
        }

        @Override
        public double[] ofData() {
            return values();
        }

        @Override
        public void holdOfData(double[] values) {
            set(values);
        }
    };

    /** A copy. */
    double[] values();

    void set(double[] values);

    /** Updates them from the current point and returns the largest change. Must not allocate. */
    double update();

    /** Those that say how much the data count. Likelihoods compare only at equal ones. */
    double[] ofData();

    /** Sets those, and keeps {@link #update} from changing them. */
    void holdOfData(double[] values);
}
