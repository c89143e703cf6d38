/** The stages that a pass runs. Night vision goes with exposure, whose adapted luminance drives it. */
export interface Stages {
  exposure?: boolean;
  depthOfField?: boolean;
  bloom?: boolean;
  grade?: boolean;
  display?: boolean;
  encode?: boolean;
}

export const ALL_STAGES: Stages = {
  exposure: true,
  depthOfField: true,
  bloom: true,
  grade: true,
  display: true,
  encode: true,
};
