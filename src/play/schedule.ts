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
  const implicit = operands.results.filter(({ isImplicit }) => isImplicit).map(({ name }) => name);
  const isPlain = ({ lane, uses }: ScheduleStep): boolean =>
    uses.every(({ operand, element }) => element === lane || implicit.includes(operand));
  return steps.every(isPlain) ? [] : steps;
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
