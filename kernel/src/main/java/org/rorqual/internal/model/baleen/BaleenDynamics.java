package org.rorqual.internal.model.baleen;

import org.rorqual.internal.model.capability.BirthsAndSurvival;

/** What a projection needs of a workspace's current point. */
record BaleenDynamics(Productivity productivity, CapacityCurve room) implements BirthsAndSurvival {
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
}
