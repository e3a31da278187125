// Which elements each step of a loop joins, from the registers that it was seen to read and write.
import { originsOf, resultPlaces } from "./lane-parts.js";
import { indexOf, isReshaped, type Operand, type Operands } from "./operands.js";
import type { RegisterBits } from "./origins.js";
import type { ElementUse, ScheduleStep } from "./view.js";
import type { Visit } from "./visits.js";

/** The whole schedule is there at every stop. It is empty if the lanes already say it all. */
export function scheduleOf(
  visits: readonly Visit[],
  operands: Operands,
  stop: number,
): ScheduleStep[] {
  const steps = visits
    .map((visit): ScheduleStep => ({
      lane: visit.element,
      uses: usesOf(visit, operands),
      progress: stop < visit.stop ? "waiting" : stop < visit.end ? "running" : "done",
    }))
    .filter(({ uses }) => uses.length > 0);
  return steps.some((step) => straysIn(step, operands).length > 0) ? steps : [];
}

/** Whether a lane writes some other element than that of its own number, and so is only a step. */
export function isPermuted(schedule: readonly ScheduleStep[], operands: Operands): boolean {
  return schedule.some((step) => straysIn(step, operands).some(({ role }) => role === "result"));
}

function straysIn({ lane, uses }: ScheduleStep, { results }: Operands): ElementUse[] {
  const implicit = results.filter(({ isImplicit }) => isImplicit).map(({ name }) => name);
  return uses.filter(({ operand, element }) => element !== lane && !implicit.includes(operand));
}

function usesOf(visit: Visit, operands: Operands): ElementUse[] {
  const uses = (
    operand: Operand,
    role: ElementUse["role"],
    places: readonly RegisterBits[],
  ): ElementUse[] => {
    if (!operand.isVector) return [];
    const elements = places.map((place) => Math.floor(indexOf(operand, place) / operands.parts));
    return [...new Set(elements)].map((element) => ({ operand: operand.name, element, role }));
  };
  return [
    ...operands.sources.flatMap((each) => uses(each, "source", originsOf(visit, operands, each))),
    ...operands.results.flatMap((each) => {
      const places = resultPlaces(visit, operands, each);
      // A result that is folded or packed is not counted in the sources' elements.
      const isAlike = places.length === operands.parts && !isReshaped(operands, each);
      return isAlike ? uses(each, "result", places) : [];
    }),
  ];
}
