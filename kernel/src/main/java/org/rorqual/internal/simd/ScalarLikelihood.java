package org.rorqual.internal.simd;

final class ScalarLikelihood implements Likelihood {
    @Override
    public void exp(double[] in, double[] out, int length) {
        for (int i = 0; i < length; i++) {
            out[i] = Elementary.exp(in[i]);
        }
    }

    @Override
    public void log(double[] in, double[] out, int length) {
        for (int i = 0; i < length; i++) {
            out[i] = Elementary.log(in[i]);
        }
    }

    @Override
    public void multinomial(Multinomial data, double lambda) {
        int width = data.width();
        double[] expected = data.expected();
        for (int y = 0; y < width; y++) {
            double sum = 0;
            for (int g = 0; g < data.groups(); g++) {
                sum += expected[g * width + y];
            }
            double inverse = 1 / sum;
            double perExpected = data.aged()[y] * inverse;
            for (int g = 0; g < data.groups(); g++) {
                int i = g * width + y;
                data.ratio()[i] = expected[i] * inverse * data.inverseShare()[i];
                data.byExpected()[i] = (perExpected - data.observed()[i] / expected[i]) * lambda;
            }
        }
    }
}
