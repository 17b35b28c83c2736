// Package swap plans the hubs at which electric aircraft swap their batteries.
//
// [NewNetwork] turns an airline's legs into itineraries that the aircraft can
// fly, and [Network.Days] gives the arrivals and departures of each day at a
// hub. [Solve] decides which battery charges when, and leaves on which flight.
// [SizeHub] finds the charging power and the number of spare batteries that
// cost least over many days. [Check] verifies a plan.
//
// The rest of a network's cost comes from [Network.Outstations], [Network.Pools]
// and [Network.Replay]. [Network.BestHubs] chooses the hubs themselves.
//
// The model is that of S. van Oosterom, High Voltage Horizons (PhD thesis, TU
// Delft, 2025), chapter 5. The methods are described in docs/swap-methods.md.
package swap
