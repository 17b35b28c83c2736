// Package flights reads the tables that describe air traffic.
//
// For towing at one airport, these are its movements ([ReadMovements]), the
// estimates of their times ([ReadMovementEstimates]) and the [AircraftTypes].
// For battery swapping in a network, they are the legs that an airline flies
// ([ReadLegs]), the places of its airports ([ReadAirports]) and the price of
// electricity ([ReadPrices]).
package flights
