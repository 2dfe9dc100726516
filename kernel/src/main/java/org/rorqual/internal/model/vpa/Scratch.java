package org.rorqual.internal.model.vpa;

/** Three gradient rows, which the parts of one workspace use in turn. They exist once the parameters are counted. */
final class Scratch {
    GradientRow first = new GradientRow(0);
    GradientRow second = first;
    GradientRow third = first;

    void allocate(int parameters) {
        first = new GradientRow(parameters);
        second = new GradientRow(parameters);
        third = new GradientRow(parameters);
    }
}
