# What labs call each column. Letter case, punctuation and a unit in the header play no part,
# and every device key is a name for itself. A rule file adds `headers` for the keys it declares.
synonyms:
  name: [transmitter name, tx name]
  # Labels are joined into a name where the table has no name column.
  label: [transmitter, tx, mode, test mode, operating mode, operation mode, modulation, technology,
          protocol, module, antenna, ant, parameter, item, description, source, type]
  radio: [radio name]
  device: [device name, product, product name, eut]
  # A band is the frequency where the table has no other, and a label in any case.
  band: [frequency band, operating band, band name]
  frequency: [freq, f, channel freq, channel frequency, frequency range, freq range, tx frequency,
              tx freq, transmit frequency, prediction frequency, operating frequency, test frequency,
              centre frequency, center frequency]
  power: [p, output power, peak output power, max output power, max peak output power, peak power,
          conducted power, conducted output power, max conducted power, max conducted output power,
          measured power, measured output power, measured conducted power, tx power, transmit power,
          transmitter power, rf power, rf output power, power to antenna, output power to antenna,
          max peak output power at the antenna terminal, max peak output power at antenna input terminal,
          max power]
  # The tolerance is added to these.
  target_power: [max target power, nominal power, rated power, tune up power, tune up target]
  # These include it.
  max_power: [max tune up power, max tune up, tune up max, tune up max power, tune up limit,
              max tune up output power, max tune up conducted power, max power with tune up,
              max power including tune up, max output power including tune up]
  eirp: [e i r p, max eirp, peak eirp]
  erp: [e r p, max erp]
  field_strength: [max field strength, radiated field strength]
  measured_at: [measurement distance, measuring distance]
  gain: [g, antenna gain, ant gain, max antenna gain, max gain, peak gain, peak antenna gain,
         antenna gain typical, directional gain, directional antenna gain, numeric gain,
         numeric antenna gain, numerical, numeric]
  antennas: [number of antennas, number of antennas mimo, no of antennas]
  tune_up: [tolerance, tune up tolerance, power tolerance]
  cable_loss: [loss, tx loss, line loss, feeder loss, feed loss]
  duty_cycle: [duty, duty factor]
  distance: [r, d, separation, separation distance, prediction distance,
             evaluation distance, exposure distance, test separation distance, min separation distance]
  claimed.power_density: [power density, s, pd, power density s, mpe, calculated power density,
                          power density at prediction frequency]
  claimed.limit: [limit, mpe limit, s limit, pd limit, power density limit, limit of power density,
                  mpe limit for uncontrolled exposure at prediction frequency,
                  limit for uncontrolled exposure at prediction frequency]
  claimed.ratio: [ratio, mpe ratio, exposure ratio, of limit, percent of limit]
  claimed.min_distance: [min distance, mpe distance, safe distance, compliance distance]
  claimed.max_gain: [max allowable antenna gain, max allowable gain, max allowed gain]
  claimed.margin: [margin, margin of compliance]
  claimed.threshold: [threshold, threshold power, exemption threshold, exemption limit, pth]
  claimed.exclusion_value: [exclusion value]
  claimed.estimated_sar: [estimated sar]
  ignore: ["no", number, index, channel, ch, channel no, channel number, bandwidth, data rate, result,
           verdict, pass fail, remark, remarks, comment, comments, note, notes, antenna type]

# Words that are spelt in several ways.
spellings: {maximum: max, minimum: min, tuneup: tune up, pwr: power, dutycycle: duty cycle}

# An unknown header with one of these in it may bear on exposure, so it is never just ignored.
suspicious: [pow, power, pout, pmax, ptx, ntx, pwr, watt, output, level, eirp, erp, gain, antgain, antennas, chain, mimo, beamform, tol,
             tune, duty, factor, loss, offset, dist, separat, field, sar, densit, measured, reflect,
             body, implant, simultan, tier, freq]

# The first word of a row that sums up the others.
totals: [total, totals, sum, simultaneous, together]

# Cells that mean "nothing here".
blanks: ["-", "--", "/", n/a, n.a., na, none]
