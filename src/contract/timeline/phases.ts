// Written by scripts/calibrate-openings.js from 400000 walks for each point of the week.

/**
 * How far beyond the mean overshoot a walk ends, in ten-thousandths of a day's deviation, by when it reaches the
 * trigger: for each close from Monday's, with none, a quarter and all of the time since the previous close to go.
 */
export const PHASES: readonly { days: number; beyond: readonly number[] }[] = [
  { days: 1, beyond: [-3493, -285, 3172, -3434, -1662, 306, -3334, -1543, 424, -3116, -1305, 617, -2082, -605, 1079] },
  { days: 2, beyond: [-2071, -687, 2008, -1880, -1371, -186, -1571, -1083, 52, -708, -467, 498, 522, 902, 1769] },
  { days: 3, beyond: [-1712, -767, 1428, -1374, -1111, -292, -705, -605, 105, 62, 271, 1068, 273, 541, 1244] },
  { days: 4, beyond: [-1409, -743, 1085, -829, -756, -177, -269, -75, 549, -91, 102, 793, 106, 296, 911] },
  { days: 5, beyond: [-1008, -623, 928, -544, -359, 145, -356, -180, 374, -224, -40, 579, 11, 160, 697] },
  { days: 7, beyond: [-783, -461, 887, -607, -512, -93, -425, -279, 115, -119, -45, 397, 234, 314, 728] },
  { days: 10, beyond: [-523, -406, 563, -330, -252, 41, -227, -101, 228, -77, 15, 382, 37, 165, 442] },
  { days: 15, beyond: [-393, -287, 397, -212, -164, 11, -135, -81, 157, -19, 0, 265, 61, 129, 328] },
  { days: 20, beyond: [-326, -214, 314, -111, -171, -23, -99, -65, 152, 33, 13, 142, -2, 127, 257] },
  { days: 30, beyond: [-30, -140, 63, 20, -44, 69, 80, 48, 105, 46, 20, 68, -3, 134, 92] },
];
