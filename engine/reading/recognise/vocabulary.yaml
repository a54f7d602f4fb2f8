# The words that labs use in tables and reports. Letter case, punctuation, footnote marks and a
# header's unit are ignored when text is compared with them. A key that starts with `claimed.` is
# that of a reported result. The code calls this file the lexicon.

# Whole headers, by the key that they mean. Every device key is also a header for itself, and a rule
# file adds `headers` for its keys.
synonyms:
  name: [transmitter name, tx name]
  # Labels are joined into a name where the table has no name column.
  label: [transmitter, tx, mode, test mode, operating mode, operation mode, modulation, technology,
          protocol, module, antenna, ant, parameter, item, description, source, type, radio type,
          configuration, function, service, system, standard, chain, port]
  # Where the person or the probe is, if the words under `test_positions` confirm that.
  position: [positions, location, side, edge, face, surface, orientation, test position, test positions,
             exposure position, probe position, measurement position, measuring position, measured position,
             test location, probe location, measurement location, test point, measurement point,
             measuring point, test side, measured side, probe side, test edge, test surface, eut side,
             eut position, dut position, device position, eut test position, sar test position, user position,
             position of probe, edge position, edge side, side edge, test orientation, 测试位置]
  radio: [radio name]
  ruleset: [market, markets]
  device: [device name, product, product name, eut]
  simultaneous: [simultaneous transmission, simultaneous group, simultaneous groups, simultaneous tx,
                 co location, colocation, co location group, sum group]
  # A band is the frequency where the table has no other, and a label in any case.
  band: [frequency band, operating band, band name, freq band]
  frequency: [freq, f, channel freq, frequency range, freq range]
  power: [p, pout, ptx, pep, peak envelope power, output power, max power, power to antenna, output power to antenna]
  # The tune-up tolerance is added to these powers.
  target_power: [max target power, nominal power, rated power, tune up power, tune up target]
  # These powers already include the tolerance.
  max_power: [max tune up power, max tune up, tune up max, tune up max power, tune up limit]
  field_strength: [max field strength, radiated field strength]
  measured_at: [measurement distance, measuring distance]
  gain: [g, dg, numeric gain, numeric antenna gain, numerical, numeric]
  antennas: [number of antennas, number of antennas mimo, no of antennas, nant, n ant, ntx, n tx,
             chains, tx chains, number of chains, no of chains, number of tx chains, antenna count,
             number of transmit antennas, number of tx antennas, tx antennas]
  tune_up: [tolerance, tune up tolerance, power tolerance]
  cable_loss: [loss, tx loss, line loss, feeder loss, feed loss]
  duty_cycle: [duty, duty factor]
  distance: [r, d, separation, min separation distance]
  reflection: [ground reflection, ground reflections, use ground reflection, ground reflection factor,
               include ground reflection, include ground reflections, ground effects,
               include ground effects, include effects of ground reflections]
  claimed.power_density: [power density, s, pd, power density s, mpe]
  claimed.limit: [limit, limits]
  claimed.ratio: [ratio, of limit, percent of limit, fraction of limit, mpe limit ratio, pd limit ratio]
  claimed.min_distance: [min distance, mpe distance, safe distance, compliance distance]
  claimed.threshold: [threshold, pth]
  claimed.exclusion_value: [exclusion value]
  ignore: ["no", number, index, s n, channel, ch, channel no, ch no, channel number, bandwidth, bw,
           channel bandwidth, data rate, rate, result, results, test result, verdict, pass fail,
           conclusion, compliance, status, remark, remarks, comment, comments, note, notes,
           antenna type, ant type, date, temperature, plot, plot no, averaging time, wavelength]

# Other headers are read by their words. The first rule that fits gives the key.
#   of:    the units or dimensions that the header may have; `bare` means no unit
#   needs: the header must have one word of each entry
#   may:   further words that it may have, besides those under `neutral` and `variants`
#   open:  it may also have words that this file does not know, which causes a warning
#   any:   it may have any other word
rules:
  - {key: max_power, of: [power, bare], needs: [tune, up, max|limit|upper|including|with|incl],
     may: &power power output conducted rf tx transmit transmitter antenna to input terminal port tolerance total target}
  - {key: max_power, of: [power, bare], needs: [power, including|with|incl, tolerance], may: *power}
  - {key: simultaneous, of: [bare], needs: [simultaneous], may: transmission tx case group groups scenario combination no}
  - {key: antennas, of: [bare], needs: [number|no|count|qty|quantity, antenna|antennas|chains|chain], may: tx transmit mimo}
  - {key: ignore, of: [distance], needs: [wavelength], any: 1}
  - {key: ignore, of: [time], needs: [averaging|transmit|tx|receive|rx|exposure], any: 1}
  - {key: claimed.capped_gain, of: [gain, bare], needs: [gain, eirp|erp, allowable|allowed|permissible|permitted|limit|meet|max], any: 1}
  - {key: claimed.max_gain, of: [gain, bare], needs: [gain, mpe|exposure, limit|meet|max], any: 1}
  - {key: claimed.max_gain, of: [gain, bare], needs: [gain, allowable|allowed|permissible|permitted], any: 1}
  - {key: claimed.ratio, of: [number, bare], needs: [ratio|quotient|ter], may: mpe sar pd power density limit to sum total s result calculated}
  - {key: claimed.ratio, of: ["%"], needs: [limit|mpe], any: 1}
  - {key: claimed.margin, of: [number, bare], needs: [margin], any: 1}
  - {key: claimed.threshold, of: [power], needs: [limit|threshold|pth|exemption|exclusion], any: 1}
  - {key: claimed.limit, of: [power density, electric field, magnetic field, SAR, bare], needs: [limit], any: 1}
  - {key: claimed.limit, of: [power density, electric field, magnetic field], needs: [reference], any: 1}
  - {key: claimed.exclusion_limit, of: [bare], needs: [threshold, sar], any: 1}
  - {key: claimed.threshold, of: [bare], needs: [threshold], any: 1}
  - {key: claimed.min_distance, of: [distance, bare], needs: [distance|separation|r, safe|safety|compliance|mpe|calculated|required], any: 1}
  - {key: claimed.estimated_sar, of: [SAR, bare], needs: [sar, estimated|calculated], any: 1}
  - {key: measured_sar_1g, of: [SAR], needs: [sar, 1|1g], may: &sar g result body head worn hotspot front back left right top bottom}
  - {key: measured_sar_10g, of: [SAR], needs: [sar, 10|10g], may: *sar}
  - {key: measured_sar, of: [SAR], needs: [sar], may: *sar}
  - {key: measured_power_density, of: [power density], needs: [measured], may: power density pd s value}
  - {key: field_strength, of: [dBuV/m, uV/m], needs: [field|emission|level], may: e electric strength radiated fundamental}
  - {key: measured_e_field, of: [electric field], needs: [measured], may: e electric field strength value}
  - {key: measured_h_field, of: [magnetic field], needs: [measured], may: h magnetic field strength value}
  - {key: claimed.power_density, of: [power density], needs: [], any: 1}
  - {key: claimed.power_density, of: [bare], needs: [power, density], may: calculated s frequency result}
  - {key: claimed.e_field, of: [V/m], needs: [], any: 1}
  - {key: claimed.h_field, of: [A/m], needs: [], any: 1}
  - {key: eirp, of: [power, bare], needs: [isotropic, power], may: &spelt power effective equivalent radiated output rf total calculated tune up eirp erp}
  - {key: erp, of: [power, bare], needs: [effective|equivalent, radiated], may: *spelt}
  - {key: eirp, of: [power, bare], needs: [eirp], may: &radiated power output radiated rf tx total calculated tune up, open: 1}
  - {key: erp, of: [power, bare], needs: [erp], may: *radiated, open: 1}
  - {key: tune_up, of: [number], needs: [tolerance|tune], may: up power output}
  - {key: target_power, of: [power, bare], needs: [target|nominal|rated|tune|tolerance], may: power output conducted rf tx transmit up range}
  - {key: power, of: [power, bare], needs: [power|pep|pout|pmax|conducted|output], may: *power, open: 1}
  - {key: gain, of: [gain, number, bare], needs: [gain], may: antenna directional numeric numerical linear tx total g, open: 1}
  - {key: gain, of: [gain], needs: [antenna|numeric|numerical|linear|g]}
  - {key: cable_loss, of: [number], needs: [loss], may: antenna cable feed feeder feedline line coax connector tx transmission total negative}
  - {key: duty_cycle, of: [number, bare], needs: [duty], may: cycle factor correction mode source based tx transmit transmission}
  - {key: duty_cycle, of: [number, bare], needs: [duty, transmit|tx, receive|rx], may: cycle factor}
  - {key: duty_cycle, of: [number], needs: [time, transmitting], may: percent percentage}
  - {key: distance, of: [distance, bare], needs: [distance|separation|r|d|gap], may: use user body person people human to from antenna nearest usage area public assessment edge edges side surface}
  - {key: frequency, of: [frequency, bare], needs: [frequency], may: channel range tx transmit centre center carrier uplink fundamental f band}
  - {key: frequency, of: [frequency], needs: [channel|range|uplink|tx|f]}
  - {key: ignore, of: [frequency, time, angle, bare], needs: [bandwidth|result|verdict|remark|note|channel],
     may: calculated sar mpe pass fail occupied nominal list no}
  - {key: label, of: [bare], needs: [mode|type|modulation|technology|band], may: radio rf tx wireless antenna name signal channel}

# Words that do not change what a header means.
neutral: the a an as of at in for on and or max min worst case declared test tested operating operation
  evaluation prediction exposure typical actual applied used value level stated specified burst
# Columns that differ by these are not compared with each other, and the worse is used.
variants: peak average measured scaled reported low lowest lower mid middle high highest upper start stop rms
  controlled uncontrolled
# The same holds for these in a header of SAR, where a rule names them.
positions: head body worn hotspot front back left right top bottom
# These change the meaning, so a rule fits a header with one of them only if the rule names the word.
changing: per each every one half single reflected reverse return spectral psd drift backoff reduction
  reduced dc supply consumption battery drive driver exciter amplifier pa lna rx receive receiver array
  beamforming bf additional extra factor offset correction scaling setting index class allowed allowable
  radiated step between spacing height without before excluding not sector element carrier isotropic
  effective equivalent side lobe sidelobe rear back boost delta deviation uncertainty time averaged
  apparente rayonnée radiada irradiata abgestrahlte

# Headers that labs use for two things. `words` is matched with "header: cell", and `or` is the other
# meaning. `factor` is how many times higher the exposure would then be; without it there is no bound.
two_meanings:
  - {words: '^test dist\w*( \(m\))?: (1|3|10)([.,]0+)? ?m?$', or: the range of a test site}
  - {words: '^antenna (separation|distance)\b(?! (dist|to|from))', or: the gap between antennas, factor: 1}
  - {words: '^duty factor: 0[.,]', or: a correction in dB, factor: 1}

# Words that are spelt in several ways, or in other languages.
spellings: {maximum: max, minimum: min, tuneup: tune up, pwr: power, dutycycle: duty cycle,
  avg: average, av: average, pk: peak, dist: distance, sep: separation, tol: tolerance, freq: frequency,
  ant: antenna, meas: measured, cond: conducted, limits: limit, powers: power, gains: gain,
  frequencies: frequency, channels: channel, losses: loss, calc: calculated, turn: tune, tuned: tune up,
  isotropically: isotropic, limitation: limit, limitations: limit, simultaneously: simultaneous,
  numerical: numeric, linear: numeric, calculation: calculated, calculations: calculated, results: result,
  slimit: s limit, slim: s limit, plimit: p limit, elimit: e limit, hlimit: h limit,
  frequenz: frequency, leistung: power, sendeleistung: power, ausgangsleistung: output power,
  gewinn: gain, antennengewinn: antenna gain, abstand: distance, grenzwert: limit, modus: mode,
  fréquence: frequency, tolérance: tolerance, toleranz: tolerance, tolerancia: tolerance,
  puissance: power, conduite: conducted, antenne: antenna, limite: limit, de: of,
  frecuencia: frequency, potencia: power, ganancia: gain, distancia: distance, antena: antenna, modo: mode,
  frequência: frequency, potência: power, ganho: gain, distância: distance,
  frequenza: frequency, potenza: power, guadagno: gain, distanza: distance,
  частота: frequency, мощность: power, усиление: gain, расстояние: distance, режим: mode, антенны: antenna}
# Words in scripts that put no space between them. A word comes before any that is part of it.
ideograms: {功率密度: power density, 功率: power, 频率: frequency, 頻率: frequency, 周波数: frequency,
  频段: band, 天线: antenna, 天線: antenna, アンテナ: antenna, 空中線: antenna, 增益: gain, 利得: gain,
  距离: distance, 距離: distance, 模式: mode, モード: mode, 電力密度: power density, 電力: power,
  输出: output, 出力: output, 最大: max, 限值: limit, 结果: result, 备注: remark, 占空比: duty cycle,
  離隔: separation, 基準値: limit, λ: wavelength, 이격: separation, 최대: max,
  주파수: frequency, 출력: output, 이득: gain, 거리: distance, 안테나: antenna, 모드: mode}

# What a bare "Limit" is, by the dimension of its unit or else of the column before it.
limits: {power density: limit, electric field: e_limit, magnetic field: h_limit, SAR: sar_limit,
         power: threshold, number: exclusion_limit}

# For each key whose value is a word, what else a cell may say to mean that word.
words:
  reflection: {ground: ["true", "yes", "y", "on", epa, "2 56"], none: ["false", "no", "n", "off"]}
  mimo: {correlated: ["yes", "y", "true", cdd, beamforming, bf, txbf], uncorrelated: [sdm, stbc]}
  emission: {ssb: [usb, lsb, j3e], cw: [a1a], fm: [f3e, nfm], am: [a3e],
             digital: [ft8, ft4, rtty, psk31, js8, jt65, wspr, fsk, afsk, packet, sstv, data]}
  body_part: {extremity: [extremities, limb, limbs, hand, wrist], head-body: [head, body, body worn]}

# Words for where the person or the probe is during a test.
test_positions:
  # Without one of these, a header may as well say where an antenna is mounted.
  headers: [test, exposure, probe, measurement, measuring, measured, user, 测试位置]
  # No antenna is mounted at one of these.
  on_the_body: [head, body, hand, limb, extremity, hotspot, worn, lap, cheek, tilt, mobile, portable]
  # Under a header with one of these, two rows with one label are one antenna.
  antenna_headers: [antenna, transmitter, tx, name, radio, module]
  # A field under one of these is no measurement, though the table has no power.
  not_measured: [calculated, predicted, estimated, computed, simulated, theoretical, limit, reference, ambient, background]
  # Positions with different directions are different places.
  directions: [top, bottom, left, right, front, back, cheek, tilt]
  spellings: {rear: back, behind: back, upper: top, lower: bottom, underside: bottom, touch: cheek, touched: cheek,
              tilted: tilt, sides: side, edges: edge, pos: position}
  # Top and Top edge are one position, unless a transmitter is at both.
  qualifiers: [edge, side, face, surface]
  # Other places that a header may name.
  parts: [keyboard, lap, lid, hinge, base, screen, display]
  # These stand before the number or the letter of a position.
  numbered: [edge, side, face, surface, position, point, location, probe]
  # A row at one of these is at every position. They are written without spaces.
  everywhere: [all, allpositions, any, every, each, worst, worstcase, max, highest]
  fillers: [test, the, of, to, at, eut, dut, device, laptop, tablet, position, point, location, probe]

# A regular expression for the names of each technology. Rows of two technologies are never taken
# as one radio.
technologies:
  WLAN: 'wi.?fi|wlan|802\.11|u-?nii|\b11(?:[abgn]|a[cx]|be)\b'
  Bluetooth: '\bbt\d?\b|\bble\d?\b|bluetooth|\bedr\b|\ble.?\d+[km]'
  cellular: '\blte|\bgsm|gprs|cdma|umts|hs[du]?pa|wwan|cellular|nb.?iot|\bcat.?m|\bpcs|\bdcs|\bedge.?(?:850|900|1[89]00)\b'
  NR: '\bnr\b|wwan|cellular'
  Zigbee: 'zigbee|802\.15\.4'
  Thread: '\bthread\b'
  LoRa: 'lora'
  NFC: '\bnfc\b'
  RFID: 'rfid'
  UWB: '\buwb\b'
  other: 'sigfox|z-?wave|\bdect\b|radar|\bsrd\b|sub.?g|proprietary|satellite|iridium'

# How many radios a title such as Tri-band speaks of, and of which technology.
multiples: {dual: 2, tri: 3, triple: 3, quad: 4}
multiples_of: {band: WLAN, modem: cellular}

# What the radio of each technology is called.
radio_names: {cellular: Cellular, NR: 5G NR, other: Radio}

# The band of a row that gives no frequency, by its technology and else the words of its mode.
# An entry without words applies where no other fits. `is_band` marks words that name a band, which
# outweigh those of a mode. Each name under `bands` is one of rules/bands.yaml.
mode_bands:
  - {technology: WLAN, words: [2.4g, 2.4 ghz, 2.4 g, 2g4], is_band: 1, bands: &low [Wi-Fi 2.4 GHz]}
  - {technology: WLAN, words: [5g, 5 ghz, 5 g, unii, u-nii], is_band: 1, bands: &high [Wi-Fi 5 GHz]}
  - {technology: WLAN, words: [6g, 6 ghz, 6e], is_band: 1, bands: [Wi-Fi 6 GHz]}
  - {technology: WLAN, words: [11b, 11g, dsss, cck], bands: *low}
  - {technology: WLAN, words: [11a, 11ac, 11ac20, 11ac40, 11ac80, vht], bands: *high}
  - {technology: WLAN, words: [11ax, 11be, wifi 6, wifi 7, wi fi 6, wi fi 7], bands: [Wi-Fi 2.4 GHz, Wi-Fi 6 GHz]}
  - {technology: WLAN, bands: [Wi-Fi 2.4 GHz, Wi-Fi 5 GHz]}
  - {technology: Bluetooth, bands: [Bluetooth]}
  - {technology: Zigbee, words: [2.4g, 2.4 ghz], bands: [Zigbee 2.4 GHz]}
  - {technology: Thread, bands: [Thread]}
  - {technology: NFC, bands: [NFC]}

# Rows of one technology are one radio where their frequencies are within this factor.
same_band: 1.1
# But each of these bands is one radio, in MHz, and so are all the bands of a modem.
radio_bands:
  WLAN: {2.4 GHz: [2400, 2500], 5 GHz: [4900, 5895], 6 GHz: [5925, 7125]}
  cellular: {"": [0, 100000]}
  NR: {"": [0, 7125], FR2: [24000, 100000]}

# Modulations that no one radio has both of.
modulation_families:
  - [gfsk, dqpsk, dpsk, 8dpsk, br, bdr, le, 1m, 2m, 3m, dh5]
  - [dsss, cck, ofdm, ht20, ht40, vht20, vht40, vht80, he20, he40, he80, he160]

# The technologies for which a single frequency may be given together.
share_a_band: [WLAN, Bluetooth, Zigbee, Thread]

# A frequency in a label that is no higher than this may be the width of a channel.
widest_channel_mhz: 320

# What a quantity in a note stands for, by its unit or dimension and the words of its clause. The first
# entry that fits applies.
#   against:  it is compared with the product of these keys in the row. Without this, it is a factor
#             in itself, or has no bound.
#   effect:   the power of it that the exposure goes with, if that is not 1
#   adds:     a percentage is an increase, so 20 % is a factor of 1.2
#   harmless: it does not affect the result
quantities:
  - {of: [dB], words: 'margin|below the limit|under the limit|2\.15', harmless: 1}
  - {of: [dB, "%"], words: '(?<!not )(?<!n.t )includ\w* (the |a )?(tune.?up|toler)', harmless: 1}
  - {of: [dB], words: '(cable|line|feed\w*) loss', against: [cable_loss], effect: -1}
  - {of: [dB, "%"], words: 'toler|tune|±', against: [tune_up], adds: 1}
  - {of: ["%"], words: duty, against: [duty_cycle]}
  - {of: ["%"], words: 'higher|more|above|increas|\+|uncertain', adds: 1}
  - {of: [dB]}
  - {of: [distance], words: '\b(length|long|size|diameter|wide|thick|cable)\b|band\W*\d|m band', harmless: 1}
  - {of: [distance], against: [distance], effect: -2}
  - {of: [gain], against: [gain]}
  - {of: [power], words: '\blimits?\b|threshold|exempt', harmless: 1}
  - {of: [power], words: 'e\.?i?\.?r\.?p', against: [power, tune_up, gain]}
  - {of: [power], against: [power, tune_up]}
  # The word "cell" is put before a cell of an unknown column, for these entries to match.
  - {of: [SAR], words: '^cell ', against: [measured_sar]}
  - {of: [power density, electric field, magnetic field, flux density, SAR], words: '^cell |measur|reported|scaled|probe'}

# Words in a note that may affect the result. `factor` is the most by which they could raise the
# exposure; without it there is no bound. `unless` names the keys that show that a row allows for them.
bearing:
  # A failed verdict: "Fail", "not exempt", "SAR test required" or "Compliant: no".
  - {words: '(?<!pass/)(?<!pass\ /\ )\bfail(ed|s)?\b | non.?compl | not\ compl | ^ng$ | 不合格 | ^exceed | over\ (the\ )?limit
      | nicht\ bestanden | non\ conform | no\ cumple | 不符合 | 不適合 | 부적합 | not\ (exempt|ok|met|pass)
      | ^(sar|test\w*|evaluation)[\w\ ]{0,12}(?<!not)\ (required|needed)(:\ ye?s?)?$
      | ^(compl|pass|result|verdict|exempt|meets|within)[^:]*:\ (no?|false)$'}
  # "must be added", or "the heater contributes 0.2".
  - {words: '\b(must|to|should|shall)\ be\ (added|multiplied|doubled) | \bcontribut\w+ [^.;]{0,40} \d'}
  # "with an external amplifier", but not "no amplifier".
  - {words: '^(?!.*\b(no|without|none)\b) .* (\bamplifier|\bbooster)'}
  # "Per antenna" in other languages.
  - {words: '\b(je|pro|par|por)\ (antenne|antena|kette|port) | 单路 | 每路 | 每根 | 单天线 | 每个天线 | あたり'}
  # "Powers are ERP", outside a formula.
  - {words: '\be\.?r\.?p\b (?!.*=)', factor: 1.65, unless: [erp, claimed erp]}
  # "Gains are in dBd".
  - {words: '(?<![\d\ ])\ ?\bdbd\b (?!.*=) | \bin\ dbd\b', factor: 1.65}
  # "per chain", or "power at each antenna".
  - {words: '\b(per|each|one|single)[\ -](antenna\ )?(chain|port|path|carrier|sector|element|stream|polari) | \bpower\b.*\b(per|each)\ ant'}
  # "MIMO", "beamforming" or "2x2".
  - {words: '\bmimo\b | \bcdd\b | beam.?form | \btxbf\b | \b(2x2|2tx|2t2r)\b', factor: 4, unless: [antennas]}
  # "4x4", or "three transmit antennas".
  - {words: '\b([348]x[348]|[348]tx|[348]t[348]r)\b | \b([2-9]|two|three|four|eight)\ (\w+\ ){0,2}(antennas|chains)\b', factor: 16, unless: [antennas]}
  # "two identical modules", where nothing is said of simultaneous transmission.
  - {words: '^(?!.*(simultan|together|at\ once|same\ time|concurrent)) .* \b([2-9]|two|three|four|eight)\ (\w+\ ){0,2}(units|modules|radios|transmitters|cards)\b', factor: 16}
  # "ground reflection", unless it ends in "no".
  - {words: '(reflect|ground\ effect) (?!.*\b(false|no|off|none)$)', factor: 4, unless: [reflection]}
  # "without tune-up tolerance", or "the tolerance is not included".
  - {words: '\b(not|without|before|exclud\w*|excl|add|plus)\b [^.;]{0,40} (tune.?up|tolerance) | (tune.?up|tolerance) [^.;]{0,40} \b(not|excluded|to\ be\ added|must\ be)\b'}
  # One of two carriers that transmit simultaneously: "PCC" or "LTE anchor".
  - {words: '\b(pcc|scc|anchor|nsa)\b', factor: 2}
  # "Chain 1", "Ant 1 + Ant 2" or "1+2".
  - {words: '^(chain|stream)\ ?\d$ | \bant\w*\ ?\d\ ?\+\ ?(ant\w*\ ?)?\d | ^\d(\+\d)+$', factor: 4, unless: [antennas]}
  # "x2" or "3x".
  - {words: '^[x×]\ ?[2-9]$ | ^[2-9]\ ?[x×]$', factor: 9}
  # A duty cycle correction: "Duty factor (dB)", or "duty cycle factor = 10 log(1/x)".
  - {words: 'duty\ factor\ \(db\) | duty [^.;]{0,30} 10\ ?\*?\ ?log'}
  - {words: '\bimplant', unless: [body_part]}
  # "All powers are in watts".
  - {words: '^(?!.*=) .* \b(powers?|gains?|distances?|values?|figures?)\ (is|are)\ (given\ |stated\ )?in\ (watts|w|kw|dbw|mm|inches|millimet\w+)\b'}
  # An input without a unit, such as "Extra gain: 3".
  - {words: '^[^:=]{0,40} (?<!density)(?<!limit) (pow|gain|factor|toler|tune|loss|offset|antennas|chains|distance|eirp) (?!\w*\ (density|limit)) [^:=]{0,25} [:=]\ ?[-+±]?\d+([.,]\d+)?$'}

# Words in a note that count as the quantity under `text`, unless they are denied. "Body-worn" and
# "the device is portable" are examples.
stand_for:
  - {words: '\b(worn|hand.?held|wearable|touch(es|ing)|against\ the\ (body|skin|head)|belt.?clip)\b
      | (:|\bis|\bis\ a|^)\ ?portable\b(?!\ devices?\ (is|are))', text: 5 mm}

# Regular expressions for text in lower case. A space in them is ignored unless it is escaped.
patterns:
  # An unknown header with one of these may affect the result.
  suspicious: 'pow|pout|pmax|ptx|ntx|pwr|watt|output|level|erp\b|eirp|gain|antennas|chain|mimo|beamform
    |\btol|tune|duty|factor|loss|offset|\bdist|separat|field|\bsar|densit|measured|reflect|\bbody|implant
    |simultan|processor|\btier|freq|amplif|carrier|sector|stream|qty|quantity|\bcount|units|\bnss|(number|no\.?|\#)\ of'
  # The header of a number that multiplies another, such as "Qty" or "No. of units".
  factor: 'factor|multipl|(number|no\.?|\#)\ of|qty|quantity|\bcount'
  # A label in a cell is not dropped if it has one of these.
  changes_a_cell: 'e\.?i?\.?r\.?p|\bper\b|each|chain$|radiated|limit|\bdb|\bmin|lowest|\blow\b|excl|without|\bnot\b|\bx\b|array|\badd|tol|mimo|loss
    |before|amplif|chains|one\ of|worn|body|hand|touch|half|both|twice'
  # The start of a row of totals, such as "Sum".
  total: '^\W*(totals?|sum|simultaneous|together|combined|σ|∑|合计)(?![a-z])'
  # Simultaneous transmission, as in "co-located" or "EN-DC".
  together: 'simultan|together|at\ once|same\ time|co.?locat|concurrent|co.?transmi|同时|同時
    |gleichzeitig|carrier\ aggregation|\bca_|\bul.?ca\b|uplink\ ca\b|en-?dc|\b(dbs|dbdc|rsdb|mlo)\b|hot.?spot|tether'
  # What is said of a radio that does not transmit, such as "not fitted".
  silent: '^(no|none|n/a|not\ (fitted|supported|used|present|applicable)|disabled|receive|rx)\b'
  # The header of a verdict, such as "Complies".
  verdict: 'complian|complies|\bpass|exempt|exclu|meets|within|\bok\b'
  # A power after the cable loss, as in "Power to antenna", but not "at antenna port".
  at_antenna: '\b(at|to|into)\ (the\ )?ant(?!\w*\ (port|conn|term|input\ term))'
  # A power that is already averaged over time.
  averaged: 'averag|\bavg'
  # A measurement that is already scaled to the maximum power, such as "Reported SAR".
  scaled: 'scaled|reported'
  # A negation, such as "cannot", but not the "No." of a number.
  never: '\b(not|no(?!\.)|never|cannot|can.t|n/a|none)\b'
  # The start of a note, such as "*" or "Remark".
  note: '^(\*|\#\ [^\W\d]|\(?(notes?|remarks?|where|conclusion|结论|注)\b|注)'
  # One of several transmitters in a row's label, such as "Ant 2" or "aux".
  numbered: '\b(?:ant|antenna|chain|port|tx|radio|module|modem|transmitter|sector|card|chip|unit)[\ \#._-]*(\d(?![.,]\d|\ ?[gem])|[a-d])\b|\b(left|right|main|aux|access|backhaul|fronthaul|primary|secondary)\b'
  # A number at the end of a label that counts radios, as in "BLE 2". Wi-Fi 4 and above are generations.
  counted: '(?:wi.?fi|wlan|\bbt|\bble|lora|zigbee|thread|rfid|uwb|\b[2456]\ ?g(?:hz)?)[\ \#_-]?([0-3])$'
  # The part number of a chip or a module, at the start of a label, such as "esp32".
  part_number: '^(?!(?:v?ht|he|eht|ch|mcs|bw|sf|ru|qam|band|ieee)\d)[a-z]{2,}-?\d{2,}\S*(?=\ )'
  # A title that counts the radios of one kind, such as "dual-band".
  multiple: '\b(dual|tri|triple|quad)[\ -]?(band|modem)\b'
  # The header of a result that does not say what it is, such as "Calculated value".
  bare_result: '^((test|calc\w*)\W*)?(results?|values?)(\ calc\w*)?$|^calc\w*(\W*thresholds?)?$'
  # The usual distances of a test site, in metres.
  test_range: '^(1|3|10)(\.0+)?$'
  # The limits of a SAR test exclusion as they are printed, such as "3.0".
  exclusion_limit: '^(3([.,]0+)?|7[.,]50*)$'
  # Headers that only a table of limits has, such as "Averaging time".
  limit_table: 'averag\w*\ time|reference\ period'
  # The name of a simultaneous group, such as "case2" or "a".
  group: '(?:group|grp|g|case|set|scenario|config|combination|combo|no\.|\#)?(\d{1,4}|[a-z])'
  "yes": '^(yes|y|true|x|all|✓|✔|√|是)$'
  "no": '^(no|n|false|off|none|alone|standalone|stand-alone|n/?a|-+|/|否)$'

# Cells that mean "as above".
dittos: ['"', '""', "''", 〃, ”, “, ″, ",,", '-"-', ditto, Ditto, do., idem, same, Same, as above, As above,
         same as above, Same as above, 同上, ↑, ^]

# Cells that mean "nothing here".
blanks: ["-", "--", "---", "/", n/a, n.a., na, none]

# In a report, a label that no rule above knows is read by its unit, or that unit's dimension. The
# first entry with one of its `words` in the label applies, and one without `words` takes the rest.
# An empty list means that the unit says enough. Without a key, the quantity is no input or result.
by_unit:
  power:
    - {words: [supply, consumption, consumes, adapter, adaptor, battery, charging, sensitivity, speaker, dc, ac,
               spurious, harmonic, noise, psd, spectral, reflected, forward]}
    - {key: claimed.threshold, words: [limit, threshold, thresholds, pth, exemption, exclusion, pmax, plimit,
                                       allowed, allowable, permitted, permissible]}
    - {key: eirp, words: [eirp, isotropic]}
    - {key: erp, words: [erp, effective radiated, equivalent radiated]}
    - {key: max_power, words: [including tune, with tune, incl tune, including tolerance, max tune, up max,
                               including the tune, with tolerance]}
    - {key: target_power, words: [tune up, target, nominal]}
    - {key: eirp, words: [radiated]}
    - {key: power, words: [power, output, conducted, p, pt, pout, po, ptx, pep, transmits, level, peak, average]}
    - {key: claimed.tested_power, words: [result, calculated]}
    - {key: power}
  gain:
    - {key: claimed.max_gain, words: [allowable, allowed, permissible, permitted]}
    - {key: gain, words: &any []}
  frequency:
    - {words: [spacing, separation, bandwidth, bw, rbw, vbw, crystal, clock, supply, ac, span, step, deviation,
               rate, oscillator, mains, offset]}
    - {key: frequency, words: [frequency, f, fc, channel, band, range, operates, operating, tx]}
    - {key: frequency}
  distance:
    - {words: [wavelength, length, size, diameter, dimension, dimensions, width, height, thickness, cable,
               each other, between antennas, between the antennas, altitude]}
    - {key: measured_at, words: [measurement distance, measuring distance, measured at, test site, chamber]}
    - {key: claimed.min_distance, words: [safe, safety, mpe distance, compliance distance, calculated distance,
                                          required distance, distance required, required to be, solving, rmin, dmin]}
    - {key: distance, words: [distance, separation, away, r, d, at, from, radius]}
    - {key: distance}
  power density:
    - {key: claimed.limit, words: [limit, permissible, allowed, allowable, reference, threshold, requirement,
                                   controlled, uncontrolled, occupational, population]}
    - {key: claimed.power_density, words: *any}
  electric field:
    - {key: claimed.e_limit, words: [limit, reference]}
    - {key: claimed.e_field, words: *any}
  magnetic field:
    - {key: claimed.h_limit, words: [limit, reference]}
    - {key: claimed.h_field, words: *any}
  dBuV/m:
    - {words: [limit]}
    - {key: field_strength, words: *any}
  SAR:
    - {words: [limit, target]}
    - {key: claimed.estimated_sar, words: [estimated, calculated]}
    - {key: measured_sar, words: [measured, reported, scaled, highest]}
  dB:
    - {key: tune_up, words: [tolerance, tune up, accuracy]}
    - {key: cable_loss, words: [cable loss, line loss, feeder loss]}
    - {key: duty_cycle, words: [duty]}
    - {key: gain, words: [gain, g]}
  "%":
    - {key: duty_cycle, words: [duty]}
  bare:
    - {words: [channel, ch, rate, version, no, number, bandwidth]}
    - {key: claimed.ratio, words: [ratio]}
    - {key: claimed.limit, words: [limit, 1 g, 1g, exclusion threshold]}
    - {key: claimed.power_density, words: [density, pd, s, mpe]}
    - {key: claimed.exclusion_value, words: [result, answer, calculated, exclusion, threshold, thresholds, value]}
    - {key: gain, words: [gain, g, gt]}
    - {key: duty_cycle, words: [duty]}
    - {key: max_power, words: [max tune, up max]}
    - {key: target_power, words: [tune up, target]}
    - {key: eirp, words: [eirp]}
    - {key: power, words: [power]}
    - {key: frequency, words: [frequency]}
    - {key: distance, words: [distance]}

# The units that a number without one may be in, by its dimension.
bare_units: {power: [dBm, mW, W], gain: [dBi, numeric], distance: [cm, mm, m], power density: [mW/cm2, W/m2]}
# A frequency without a unit is in GHz under the first of these, and in MHz from the second.
# Between them a reported result must show which.
bare_frequencies: {ghz_under: 10, mhz_from: 100}
# In a label such as "GPRS (4 Tx slots)", the slots of a whole frame.
slots_in_a_frame: 8
# For a radio that has a result and no row: the most by which its limit is taken to be lower.
lower_limit_factor: 5
# Numbers as words, as in "three radios".
counts: {both: 2, two: 2, three: 3, four: 4, five: 5, six: 6, seven: 7, eight: 8, nine: 9, ten: 10, twelve: 12,
         sixteen: 16}

# Groups of reported results, by their keys without `claimed.`.
results:
  kinds_of_power: [eirp, erp]
  # The final result of a method.
  main: [power_density, exclusion_value, e_field, h_field, ratio, estimated_sar]
  # These follow from every input, and so can confirm a reading.
  confirming: [power_density, exclusion_value, e_field, h_field, ratio, estimated_sar, min_distance]
  # These differ from one method of a ruleset to another.
  by_route: [threshold, tested_power]
  # Of these lists, the first is taken that has a result in the text. Each such result is a calculation.
  worked: [[power_density, exclusion_value], [e_field], [min_distance]]
# Of several powers in one passage, the first of these is used.
preferred_powers: [max_power, target_power, power, eirp, erp]
# What else the label of a result may mean.
other_values:
  exclusion_value: [exclusion_value_rounded]
  tested_power: [eirp]
  threshold: [eirp_cap, erp_cap, vehicle_erp_cap, output_cap]
  max_gain: [capped_gain]

# Words of a label that set a condition: a tier, or the value of a key.
tiers: {occupational: [occupational, controlled, workers], general: [uncontrolled, general population, general public]}
conditions:
  - {key: body_part, word: extremity, words: [extremity, extremities, 10 g, 10g, limb, limbs, wrist]}

# Words and phrases, each list for one question that the reader asks of a text.
cues:
  # A power with one of these in its header is the power during a transmission.
  while_on_air: [peak, total, burst, corrected, max tune]
  # These two lists make the number after them a bound.
  upper_bound: [less than, lower than, below, under, within, smaller than, not exceed, not exceeding, up to,
                not more than, no more than, at most]
  lower_bound: [more than, greater than, higher than, above, over, beyond, exceeds, exceed, exceeding]
  # These stand between two forms of one value, as in "3 dBm or 2 mW".
  same_value: [or, equal, equals, equal to, equivalent to, i e, approx, about, which is, that is, is]
  # These end the words after a number that say what it is.
  end_of_label: [is, are, was, which, and, so, then, that, below, less, lower, under, for, at, to, with, in, than, as]
  # The title of something that is quoted from a regulation.
  regulation: [limit, limits, threshold, thresholds, exemption, exclusion, formula, formular, equation, table,
               reference level, reference levels, requirement, requirements, criteria, method, where, setup]
  results_title: [result, calculated, evaluation, assessment, data]
  sum: [sum, total, simultaneous, ter, summation, combined, colocation, co location]
  # These three lists mark a table about the SAR test system, and not the device.
  test_system: [system check, system verification, system validation, system performance, validation, dipole serial,
                dipole kit, target sar, target value]
  test_medium: [liquid, tissue, permittivity, calibration, uncertainty, divisor]
  test_system_column: [target sar, target value, deviation, delta, error, dipole, probe, forward, normalized,
                       normalised, divisor, probability, permittivity]
  # A label with only these names a channel, a rate or a mode, and no radio of its own.
  mode: [low, lowest, mid, middle, high, highest, l, m, h, lch, mch, hch, ch, channel, mode, tx, mbps, kbps, mhz, pi, π,
         fsk, ask, ook, msk, gmsk, bpsk, qpsk, oqpsk, qam, 16qam, 64qam, fhss, dts, dss, hopping, modulation, phy, bw,
         battery, load, full, half, empty]
  negation: [cannot, can not, can t, not, never, no, don t, doesn t, won t, unable]
  transmitting: [transmit, transmits, transmitting, transmission, operate, work, works, support, supported,
                 simultaneous, used, active]
  # With these, a sentence about simultaneous transmission is no plain statement about the device.
  hypothetical: [if, when, unless, except, whether, required, require, exceed, exceeds, sum, only, need, needed,
                 necessary, evaluated, considered, tested, other, another]
  # Only these may stand between a negation and the word for transmitting that it denies.
  after_negation: [be, able, to, been, ever, the, any, of, a, rf, radio, function, capable, allowed, designed]
  # A denial with any further word may hold only in part, and takes no radio out of a sum.
  plain_denial: [this, these, its, all, both, two, each, there, is, are, does, do, can, will, has, have, it, they, and,
                 or, with, between, for, by, in, at, same, time, once, simultaneously, concurrently, together, possible,
                 applicable, cannot, not, never, no, don, doesn, won, t, unable, transmissions, operation, supports,
                 capability, device, eut, dut, product, equipment, unit, radios, transmitter, transmitters, module,
                 modules, modem, technologies, wireless, wi, fi, ghz, mhz, band, bands]
  # These start a reason or a consequence, which does not narrow a denial.
  reason: [because, since, as, so, therefore, thus, hence, due]
  conditional: [if, when, unless, whether, otherwise, where, except]
  # A conclusion that the device fails.
  adverse: [does not comply, do not comply, not compliant, non compliant, is not excluded, is not exempt,
            are not excluded, are not exempt, exceeds the limit]
  # In a long PDF, a page with one of these is read though it has no unit.
  selects_a_page: [portable, ratio, ratios, limit, limits, threshold, thresholds, exclusion, exemption, antenna, rfcomply]
  required: [measurement is required, testing is required, test is required]
  # A sentence with one of these quotes a rule.
  of_a_rule: [defined, definition, threshold, thresholds, exclusion, exclusions, exemption, formula, limit, cfr,
              kdb, rss, clause, section, applied, rule, rules, method]
  person: [user, users, operator, body, person, persons, people, human, bystanders]
  # A value after one of these is an old one.
  revised: [corrected from, changed from, revised from, updated from]
  radio_words: [radio, radios, module, modules, modem, modems, transmitter, transmitters, units, cards]
  # With one of these, a total that has no terms, limit or unit is still one of exposure.
  of_a_sum: [mpe, ratio, ratios, exposure, sar, density, simultaneous, ter, colocation, co location]
  # One radio sends several of its rows at once.
  aggregation: [carrier aggregation, ulca, ul ca, uplink ca, ca 2a, en dc, endc, dbs, dbdc, rsdb, mlo]
  rows_of_a_radio: [bands, modes, channels, carriers]
  several_radios: [modules, radios, transmitters, modems, mast, site, sector, tower, base station]
  # A caption with one of these names a mode or a radio.
  mode_label: [mode, band, transmitter, module, radio, technology]
  inputs: [power, gain, frequency, distance, eirp, erp, version, channels, type, loss, time]
  # These are dropped from a line to leave the name of its radio.
  of_an_input: [gain, power, frequency, max, output]
  # A power in watts under the first of these, and not the second, is what the product consumes.
  rating: [rated, rating, input]
  radio_output: [rf, output, transmit, transmitter, tx, antenna, conducted, radiated]
  summary: [conclusion, summary, result]
  # With one of these, a label does not mean what its unit suggests.
  changes_a_quantity: [reflected, reverse, return, spectral, psd, drift, backoff, reduction, drive, driver, exciter,
                       array, beamforming, additional, extra, offset, correction, setting, step, between, height,
                       without, before, excluding, not, sector, element, sidelobe, rear, boost, delta, deviation,
                       uncertainty, half, per, each]
  limits: [limit, limits, threshold, thresholds, reference level, reference levels]
  exposure: [mpe, exposure, sar, density]
  # A header with one of these may be that of limits for parts of the body.
  exposed_part: [tier, region, body, exposure, population]
  quantity_names: [power, gain, frequency, distance, eirp, erp, density, limit, threshold, s, p, g, r, pd, loss]
  channel: [channel, ch]
  names_radios: [all, both, band, bands, modes, channel, antennas, can, may, support, supported, supports, operate,
                 operates, gleichzeitig, mhz, ghz]
  # After these, a distance that the rules have says where a rule applies, and is not the device's.
  scope_of_a_rule: [distances, applicable, applies, when]
