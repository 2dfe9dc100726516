package org.rorqual.internal.model.capability;

/** All that a whale stock needs to be run again from its equilibrium, where its workspace was last evaluated. */
public interface BirthsAndSurvival {
    double survival();

    double resilience();

    double compensation();

    /** K in mature females, in any year. */
    double capacity(int year);
}
