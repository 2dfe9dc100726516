package org.rorqual.internal.model.capability;

/** All that a whale stock needs to be run again from its first year, where its workspace was last evaluated. */
public interface BirthsAndSurvival {
    double survival();

    double resilience();

    double compensation();

    /** K in mature females, in any year. */
    double capacity(int year);

    /** The calves of the first year, over those at K. */
    double firstCalves();

    /** In the first year, each age over the one before. */
    double firstRatio();

    /** The share of every age that a year's die-offs leave. */
    double spared(int year);

    /** A fleet's scale, over that of the settings. */
    double rescaled(String fleet);
}
