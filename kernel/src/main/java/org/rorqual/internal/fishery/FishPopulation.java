package org.rorqual.internal.fishery;

/**
 * A model's numbers and F where it was last evaluated, by age and year from 0. Whatever reads them adds its derivatives, which the
 * model carries on to its parameters.
 */
public interface FishPopulation {
    /** On 1 January. The year after the last catch has the survivors. */
    double n(int age, int year);

    double f(int age, int year);

    /** In numbers. */
    double caught(int age, int year);

    default void addByLogN(int age, int year, double derivative) {}

    default void addByF(int age, int year, double derivative) {}

    /** What multiplies the biology's M. */
    default double mScale() {
        return 1;
    }

    default void addByMScale(double derivative) {}
}
