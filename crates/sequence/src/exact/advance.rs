//! Takes a step, or takes it back, and keeps the state's records up to date.

use super::goal::{odd_part, ones};
use super::state::{Level, Move, State, Usage};

impl State<'_> {
    pub(super) fn apply(&mut self, step: Move) {
        let value = self.value_of(step);
        let mut level = Level { step, covered: 0, ..*self.level() };
        level.weight += self.weight_of(step);
        let operands = [step.0 as usize, step.1 as usize];
        let usage = self.usage_after(step);
        level.debt = self.debt_beside(step, usage);
        self.usage_before.push(operands.map(|operand| self.usage[operand]));
        [self.usage[operands[0]], self.usage[operands[1]]] = usage;
        let is_target = value == self.goal.targets[level.next_target];
        if is_target {
            level.next_target += 1;
        } else {
            level.debt.count += 1;
            level.debt.sum += u128::from(value);
            level.unserved &= !self.cover.served_by(value);
            level.covered = self.cover.insert(value, level.unserved, self.goal);
        }
        for bit in ones(level.new_families) {
            let same = odd_part(self.goal.tracked()[bit]) == odd_part(value);
            level.new_families &= !(u64::from(same) << bit);
        }
        self.depths.push(self.depth_of(step));
        self.values.push(value);
        self.usage.push(if is_target { Usage::Settled } else { Usage::Unused });
        self.levels.push(level);
    }

    /// Takes back the last step, if there is one.
    pub(super) fn undo(&mut self) {
        let [.., before, last] = self.levels[..] else { return };
        if last.next_target == before.next_target {
            self.cover.remove(self.top(), last.covered, self.goal);
        }
        let Some(usage) = self.usage_before.pop() else { return };
        [self.usage[last.step.0 as usize], self.usage[last.step.1 as usize]] = usage;
        self.values.pop();
        self.depths.pop();
        self.usage.pop();
        self.levels.pop();
    }
}
