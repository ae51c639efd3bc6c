/** CaDiCaL's runtime works only as the build fits it, so the command searches with MiniSat when it runs from source. */
export const cadicalOnDemand = () => undefined;
