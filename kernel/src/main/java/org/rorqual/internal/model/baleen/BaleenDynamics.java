package org.rorqual.internal.model.baleen;

import org.rorqual.internal.model.capability.BirthsAndSurvival;

/** What a projection needs of a workspace's current point. */
record BaleenDynamics(Productivity productivity, CapacityCurve room, Population population)
        implements BirthsAndSurvival {
    @Override
    public double survival() {
        return productivity.survival.value();
    }

    @Override
    public double resilience() {
        return productivity.resilience.value();
    }

    @Override
    public double compensation() {
        return productivity.compensation.value();
    }

    @Override
    public double capacity(int year) {
        return room.in(year);
    }

    @Override
    public double firstCalves() {
        return population.firstCalves.value();
    }

    @Override
    public double firstRatio() {
        return population.firstRatio().value();
    }

    @Override
    public double spared(int year) {
        return population.losses.spared(year);
    }

    @Override
    public double rescaled(String fleet) {
        return population.losses.rescaled(fleet);
    }
}
